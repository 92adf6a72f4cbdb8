title: Radio bearer establishment in test mode, state 2A to state 3A
description: TS 36.508 4.5.3A.
tags: [emm, paging, test-mode]
strict: true
purposes:
  1: In test mode the idle UE answers the first paging, and gets its radio bearers.
  2: Test mode outlasts idle mode, so the UE does not answer a ping.
requires: {mmemu_Test_Mode: true, pc_AttachWithPDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - {state: 2a, mode: a}

steps:
  - state: 3a
  - expect: paging
  - purpose: 1
    one_of:
      - {expect: service-request, verified: true}
      - {expect: extended-service-request, verified: true}
  - {purpose: 1, expect: initial-context-setup-response, fields: {e_rabs: [{e_rab_id: 5}]}}
  - {call: GET /v1/ues/$imsi, reply: {ecm_state: connected, test_mode: a, test_loop: null}}
  - {purpose: 2, call: POST /v1/ues/$imsi/ping, reply: {result: timeout, sent: 1, received: 0}}
  - {call: GET /v1/sim/ues/$imsi, reply: {ecm_state: connected, test_mode: a, test_loop: null}}

postamble:
  - state: 1
