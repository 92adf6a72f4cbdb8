5.3.2.3-activate-and-deactivate:
  1: ignores-test-mode
  2: {match: {message: deactivate-test-mode}, action: drop}
  3: stays-in-test-mode
5.3.2.3-any-bearer:
  1: {match: {message: activate-dedicated-eps-bearer-context-request}, action: reject, cause: 31}
  2: checks-tft-in-test-mode
5.3.2.3-default-bearer-exists: {1: ignores-test-mode}
5.3.2.3-dhcpv4-address: {1: no-address-in-test-mode, 2: sends-data-in-test-mode}
5.3.2.3-ipv6-address: {1: no-address-in-test-mode, 2: sends-data-in-test-mode}
5.3.2.3-no-uplink-data: {1: ignores-test-mode, 2: sends-data-in-test-mode}
5.4.3-loop-mode-a: {1: swaps-loop-modes, 2: keeps-loop-closed}
5.4.4-loop-mode-b:
  1: [halves-loop-delay, doubles-loop-delay]
  2: swaps-loop-modes
  3: keeps-loop-closed
