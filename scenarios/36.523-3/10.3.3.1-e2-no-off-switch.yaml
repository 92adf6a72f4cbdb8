# TS 36.523-3 table 10.3.3.1-1, without pc_SwitchOnOff.
title: Power-off from E2
config: {profile: ts-36.508}

preamble:
  - state: 3

steps:
  - name: step 1
    call: POST /v1/ues/$imsi/postamble
    body: {from: e2, no_off_switch: true}
  - {never: detach-request, within: 5s}
  - {call: GET /v1/ues/$imsi, reply: {emm_state: deregistered, ecm_state: idle}}
  - {call: GET /v1/sim/ues/$imsi, reply: {switched_on: false}}

postamble:
  - state: 1
