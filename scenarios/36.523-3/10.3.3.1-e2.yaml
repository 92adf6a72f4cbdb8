# TS 36.523-3 table 10.3.3.1-1, for a UE with an off switch.
title: Switch-off from E2 (registered and connected)
config: {profile: ts-36.508}

preamble:
  - state: 3

steps:
  - name: step 1
    call: POST /v1/ues/$imsi/postamble
    body: {from: e2}
  - optional:
      - {name: step 2a1Ba1, expect: pdn-disconnect-request}
  - name: step 2a1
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
