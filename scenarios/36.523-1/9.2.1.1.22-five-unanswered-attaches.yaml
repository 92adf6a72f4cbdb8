title: Five attaches that get no answer, and T3402
description: >-
  TS 36.523-1 9.2.1.1.22. Two attempts end at T3410, and three with a release. The eNB has to bear a
  connection on which the MME is silent for 15 s.
tags: [36.523-1, emm, attach, slow]
strict: true
purposes:
  1: After each of the first four attempts, the UE tries again at T3411.
  2: After the fifth it waits for the default T3402 of 12 minutes.
  3: It then attaches by its IMSI, without protection.
requires: {pc_Attach: true, pc_NB_FDD: false, mmemu_Stored_Context: true}
config: {profile: ts-36.508}
virtual_ue: {retries: true}

preamble:
  - state: 1
  - state: 2
  - state: 1

steps:
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-request}, action: drop, times: 5}
  - {name: step 1, operator: switch-on, await: false}
  - {name: step 2, expect: attach-request, verified: true, within: 5m}
  - purpose: 1
    steps:
      - {name: "step 4, at T3410 and T3411", expect: attach-request, verified: true, after: 25s}
      - {name: step 5, call: POST /v1/ues/$imsi/release}
      - {name: "step 7, at T3411", expect: attach-request, verified: true, after: 10s}
      - {name: "step 9, at T3410 and T3411", expect: attach-request, verified: true, after: 25s}
      - {name: step 10, call: POST /v1/ues/$imsi/release}
      - {name: "step 12, at T3411", expect: attach-request, verified: true, after: 10s}
  - {name: step 13, call: POST /v1/ues/$imsi/release}
  - {name: step 14, purpose: 2, expect: initial-ue-message, after: 12m}
  - purpose: 3
    expect: attach-request
    security_header: plain
    fields: {identity: {imsi: $imsi}, ksi: 7, last_visited_tai: null}
  - expect: attach-complete

postamble:
  - state: 1
