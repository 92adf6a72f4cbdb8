title: Switch-off from E4 (deregistered)
description: >-
  TS 36.523-3 table 10.3.4.1-1. After cause 7 a UE attaches again only if it has really been off.
tags: [emm, detach]
strict: true
purposes:
  1: The UE sends nothing when it is switched off.
  2: The UE has been off.
requires: {pc_SwitchOnOff: true}
config: {profile: ts-36.508}

preamble:
  - state: 3
  - {call: POST /v1/ues/$imsi/detach, body: {type: reattach-not-required, cause: 7}}

steps:
  - {name: step 1, call: POST /v1/ues/$imsi/postamble, body: {from: e4}}
  - {purpose: 1, never: initial-ue-message, within: 5s}
  - {purpose: 2, call: GET /v1/sim/ues/$imsi, reply: {switched_on: false}}
  - {purpose: 2, state: 2}

postamble:
  - state: 1
