title: Five attaches that are rejected for failures of the network, and T3402
description: >-
  TS 36.523-1 9.2.1.1.23. Two rejects have cause 17. Three have cause 22 without a timer value,
  which counts the same.
tags: [36.523-1, emm, attach, slow]
strict: true
purposes:
  1: After each of the first four rejects, the UE tries again at T3411, with its GUTI and keys.
  2: After the fifth it waits for the default T3402 of 12 minutes.
  3: It then attaches by its IMSI, without protection.
requires: {pc_Attach: true, mmemu_Stored_Context: true}
config: {profile: ts-36.508}
virtual_ue: {retries: true}

preamble:
  - state: 1
  - state: 2
  - {call: GET /v1/ues/$imsi, save: {guti: /guti}}
  - state: 1

steps:
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-request}, action: reject, cause: 17, times: 2}
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-request}, action: reject, cause: 22, times: 3}
  - {name: step 1, operator: switch-on}
  - {name: step 2, expect: attach-request, verified: true, within: 5m}
  - name: steps 3 to 18
    purpose: 1
    repeat: {cause: [17, 17, 22, 22]}
    steps:
      - {expect: attach-reject, fields: {cause: $cause, t3346: null}}
      - never: nas-non-delivery-indication
      - {expect: attach-request, verified: true, fields: {identity: {guti: $guti}}, after: 10s}
  - {name: step 19, expect: attach-reject, fields: {cause: congestion}}
  - {name: step 22, purpose: 2, expect: initial-ue-message, after: 12m}
  - purpose: 3
    expect: attach-request
    security_header: plain
    fields: {identity: {imsi: $imsi}, ksi: 7, last_visited_tai: null}
  - expect: attach-complete

postamble:
  - state: 1
