# TS 36.523-3 table 10.3.3.2-1, without pc_SwitchOnOff.
title: Release, 5 s, and power-off from E2_T3440
config: {profile: ts-36.508}

preamble:
  - state: 3

steps:
  - name: steps 1 to 3
    call: POST /v1/ues/$imsi/postamble
    body: {from: e2-t3440, no_off_switch: true}
  - {name: step 1, expect: ue-context-release-command}
  - expect: RRCConnectionRelease
  - {never: detach-request, within: 5s}
  - {call: GET /v1/ues/$imsi, reply: {emm_state: deregistered, ecm_state: idle}}
  - {call: GET /v1/sim/ues/$imsi, reply: {switched_on: false}}

postamble:
  - state: 1
