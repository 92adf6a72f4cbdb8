title: Power-off from E2
description: TS 36.523-3 table 10.3.3.1-1, without pc_SwitchOnOff.
tags: [emm, detach]
strict: true
purposes:
  1: The UE sends no DETACH REQUEST when its power is removed.
  2: The UE is then off, and does not answer paging.
config: {profile: ts-36.508}

preamble:
  - state: 3

steps:
  - name: step 1
    call: POST /v1/ues/$imsi/postamble
    body: {from: e2, no_off_switch: true}
  - {purpose: 1, never: detach-request, within: 5s}
  - {call: GET /v1/ues/$imsi, reply: {emm_state: deregistered, ecm_state: idle}}
  - name: a UE that still had power would attach
    call: POST /v1/ues/$imsi/page
    body: {by_imsi: true}
  - {purpose: 2, never: initial-ue-message, within: 6s}
  - {purpose: 2, call: GET /v1/sim/ues/$imsi, reply: {switched_on: false}}

postamble:
  - state: 1
