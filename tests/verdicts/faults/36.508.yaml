4.5.2-state-2:
  1: {match: {message: activate-default-eps-bearer-context-request}, action: reject, cause: 31}
4.5.2-state-2-combined-attach:
  1: {match: {message: attach-request}, action: patch, patch: {attach_type: eps}}
4.5.2-state-2-esm-information: {1: sends-apn-in-clear}
4.5.2A-state-2a:
  1: &deaf-to-test-mode {match: {message: activate-test-mode}, action: drop}
  2: ignores-test-mode
4.5.2A-state-2a-combined-attach: {1: *deaf-to-test-mode}
4.5.2A-state-2a-esm-information: {1: sends-apn-in-clear}
4.5.3-state-3: {1: ignores-paging}
4.5.3A-state-3a: {1: ignores-paging, 2: idle-ends-test-mode}
4.5.4-state-4: {1: loops-nothing}
6.4.2.6-bearer-modification: {1: forgets-dedicated-bearer}
