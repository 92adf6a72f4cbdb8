# TS 36.523-3 table 10.3.4.1-1.
title: Switch-off from E4 (deregistered)
config: {profile: ts-36.508}

preamble:
  - state: 3
  - {call: POST /v1/ues/$imsi/detach, body: {type: reattach-not-required, cause: 7}}

steps:
  - name: step 1
    call: POST /v1/ues/$imsi/postamble
    body: {from: e4}
  - {never: initial-ue-message, within: 5s}
  - {call: GET /v1/ues/$imsi, reply: {emm_state: deregistered, ecm_state: idle}}
  - {call: GET /v1/sim/ues/$imsi, reply: {switched_on: false}}

postamble:
  - state: 1
