title: Switch-off from E2 (registered and connected)
description: >-
  TS 36.523-3 table 10.3.3.1-1, for a UE with an off switch. Step 2a1Ba1, a PDN disconnect, is
  optional.
tags: [emm, detach]
strict: true
purposes:
  1: The UE sends a DETACH REQUEST for a switch-off, with its GUTI, within 15 s.
requires: {pc_SwitchOnOff: true}
config: {profile: ts-36.508}

preamble:
  - state: 3

steps:
  - name: step 1
    call: POST /v1/ues/$imsi/postamble
    body: {from: e2}
    within: 15s
    allow: [pdn-disconnect-request]
  - name: step 2a1
    purpose: 1
    expect: detach-request
    direction: uplink
    security_header: {one_of: [integrity, ciphered]}
    fields: {switch_off: true, identity: {guti: "*"}}
  - never: detach-accept
  - {name: step 2a2, expect: ue-context-release-command}
  - expect: RRCConnectionRelease
  - {call: GET /v1/ues/$imsi, reply: {emm_state: deregistered, bearers: []}}

postamble:
  - state: 1
