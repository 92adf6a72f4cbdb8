# For each scenario and each of its purposes, what makes a UE miss it: one of the virtual UE's
# faults, or a rule for the virtual side that starts with the steps. A list is tried one by one.
6.4.1.3-accept-alone:
  1: {match: {message: activate-default-eps-bearer-context-request}, action: reject, cause: 31}
6.4.1.3-accept-with-attach: {1: sends-accept-alone}
6.4.1.3-apn-rate-control:
  1: exceeds-apn-rate
  2: [exceeds-exception-rate, withholds-exception-data]
  3: never-renews-rate
6.4.1.3-apn-rate-control-replaced: {1: exceeds-apn-rate, 2: keeps-old-apn-rate}
6.4.1.3-dns-server-security: {1: forgets-dns-security}
6.4.1.3-extended-pco: {1: ignores-extended-pco, 2: exceeds-apn-rate}
6.4.1.3-link-mtus: {1: forgets-mtus}
6.4.1.3-low-priority: {1: hides-low-priority}
6.4.1.3-pti:
  1: accepts-any-pti
  2: # it takes no PTI for an unknown one
    match: {message: activate-default-eps-bearer-context-request}
    skip: 1
    action: patch
    patch: {pti: 99}
6.4.1.3-serving-plmn-rate-control: {1: exceeds-serving-plmn-rate, 2: never-renews-rate}
6.4.1.3-small-data-rate-control: {1: forgets-small-data-rate, 2: applies-small-data-rate}
6.4.1.3-t3396-apn: {1: ignores-t3396, 2: stops-every-t3396, 3: keeps-t3396}
6.4.1.3-t3396-emergency: {1: t3396-bars-emergency, 2: emergency-stops-t3396}
6.4.1.3-t3396-emergency-handover: {1: t3396-bars-emergency, 2: emergency-stops-t3396}
6.4.1.3-t3396-no-apn: {1: ignores-t3396, 2: stops-every-t3396, 3: keeps-t3396}
6.4.1.3-wlan-offload: {1: forgets-wlan-offload}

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

10.3.2-e1: &silent {1: switches-off-silently}
10.3.2-e1-ims: *silent
10.3.2-e1-multi-pdn: *silent
10.3.2-e1-no-off-switch: &powered {1: detaches-without-power, 2: stays-on}
10.3.3.1-e2: *silent
10.3.3.1-e2-multi-pdn: *silent
10.3.3.1-e2-no-off-switch: *powered
10.3.3.1-e3: *silent
10.3.3.2-e2-t3440: *silent
10.3.3.2-e2-t3440-ims: *silent
10.3.3.2-e2-t3440-multi-pdn: *silent
10.3.3.2-e2-t3440-no-off-switch: *powered
10.3.4-e4: {1: detaches-when-deregistered, 2: stays-on}

tcid12-bad-tft:
  1: accepts-bad-tft
  2: &overlooks # it sees a good TFT in place of the bad one
    match: {message: activate-dedicated-eps-bearer-context-request}
    skip: 1
    times: 1
    action: patch
    patch: {tft: 21320f023011}
  3: {<<: *overlooks, skip: 2}
  4: {<<: *overlooks, skip: 3}
tcid12-extended-qos: &extended-qos
  1: forgets-dedicated-bearer
  2:
    - ignores-extended-qos
    - match: {message: activate-dedicated-eps-bearer-context-request}
      action: patch
      patch: {qos: {mbr_dl: 10 Gbps}}
tcid12-extended-qos-gbr: *extended-qos
tcid12-low-extended-rates: {1: takes-low-extended-rates}
tcid12-pti:
  1: accepts-any-pti
  2: # it overlooks the PTI, and so asks again
    match: {message: activate-dedicated-eps-bearer-context-request}
    skip: 1
    action: patch
    patch: {pti: 0}
tcid12-t3396:
  1: emergency-stops-t3396
  2: [stops-every-t3396, keeps-t3396]
  3: keeps-t3396-for-no-apn
