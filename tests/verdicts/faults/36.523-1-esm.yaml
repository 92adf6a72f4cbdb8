10.2.1-dedicated-bearer:
  1: &refuses-bearer
    {match: {message: activate-dedicated-eps-bearer-context-request}, action: reject, cause: 31}
  2: forgets-dedicated-bearer
10.3.1-bearer-modification:
  1: &refuses-change {match: {message: modify-eps-bearer-context-request}, action: reject, cause: 31}
  2: {match: {message: modify-eps-bearer-context-request}, action: patch, patch: {tft: null}}
10.5.1-second-pdn:
  1: wrong-establishment-cause
  2: &refuses-pdn
    {match: {message: activate-default-eps-bearer-context-request}, action: reject, cause: 31}
  3: *refuses-bearer
10.5.3-second-pdn-rejected:
  1: {match: {message: pdn-connectivity-reject}, action: drop}
  2: *refuses-pdn
10.6.1-pdn-disconnect:
  1: {match: {message: pdn-disconnect-request}, action: patch, patch: {linked_ebi: 5}}
  2: &ignores-deactivation {match: {message: deactivate-eps-bearer-context-request}, action: drop}
10.7.1-allocation-new-bearer: {1: wrong-establishment-cause, 2: *refuses-bearer}
10.7.2-allocation-existing-bearer:
  1: {match: {message: bearer-resource-allocation-request}, action: patch, patch: {linked_ebi: 6}}
  2: *refuses-change
10.7.3-allocation-rejected:
  1: [accepts-any-pti, {match: {message: bearer-resource-allocation-reject}, action: drop}]
10.7.4-allocation-t3480:
  1: [{options: {timers: {t3480: 7s}}}, {options: {timers: {t3480: 9s}}}]
  2: repeats-esm-request-too-often
10.7.5-allocation-rejected-43:
  1: {match: {message: bearer-resource-allocation-reject}, action: patch, patch: {cause: 111}}
10.8.1-modification-new-bearer:
  1: &gives-cause
    {match: {message: bearer-resource-modification-request}, action: patch, patch: {cause: 36}}
  2: *refuses-bearer
10.8.2-modification-existing-bearer: {1: *gives-cause, 2: *refuses-change}
10.8.3-modification-rejected:
  1: [accepts-any-pti, {match: {message: bearer-resource-modification-reject}, action: drop}]
10.8.4-resource-release:
  1: {match: {message: bearer-resource-modification-request}, action: patch, patch: {cause: null}}
  2: keeps-deactivated-bearer
10.8.5-modification-rejected-43:
  1: {match: {message: bearer-resource-modification-reject}, action: patch, patch: {cause: 111}}
10.8.6-modification-meets-deactivation: {1: *ignores-deactivation, 2: keeps-request-for-lost-bearer}
10.9.1-uplink-routing-ipv4: &routing
  1: ignores-filter-precedence
  2: swaps-loop-modes
  3: discards-unmatched-data
  4: sends-unmatched-data
10.9.1-uplink-routing-ipv6: *routing
