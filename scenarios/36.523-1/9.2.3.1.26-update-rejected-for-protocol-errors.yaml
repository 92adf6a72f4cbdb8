title: A periodic update is rejected with causes 95, 96, 97, 99 and 111
description: >-
  TS 36.523-1 9.2.3.1.26. Each of these causes counts as the fifth attempt. T3412 is one minute, and
  T3402 is 30 s.
tags: [36.523-1, emm, tau, slow]
strict: true
purposes:
  1: After each reject the UE updates again at the network's T3402.
requires: {pc_Attach: true}
config: {profile: ts-36.508, timers: {t3412: 1m, t3402: 30s}, iot: {psm: false}}
virtual_ue: {retries: true}

preamble:
  - state: 1
  - state: 3

steps:
  - repeat: {cause: [95, 96, 97, 99, 111]}
    steps:
      - call: POST /v1/rules
        body: {match: {imsi: $imsi, message: tracking-area-update-request}, action: reject, cause: $cause, times: 1}
      - call: POST /v1/ues/$imsi/release
      - {name: steps 1 and 2, expect: tracking-area-update-request, fields: {update_type: periodic}, after: 1m}
      - {name: step 3, expect: tracking-area-update-reject, fields: {cause: $cause}}
      - {name: step 5, purpose: 1, expect: tracking-area-update-request, fields: {update_type: ta}, after: 30s}
      - {name: step 6, expect: tracking-area-update-accept}
      - {name: step 7, expect: tracking-area-update-complete}

postamble:
  - state: 1
