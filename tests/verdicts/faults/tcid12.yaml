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
