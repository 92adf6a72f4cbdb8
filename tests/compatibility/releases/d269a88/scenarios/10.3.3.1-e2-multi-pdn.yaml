# TS 36.523-3 table 10.3.3.1-1, step 2a1Ba1. This UE does not wait for the answer.
title: Switch-off from E2, with a PDN disconnect
only: virtual
config: {profile: ts-36.508}
virtual_ue: {ims_deregistration: true, disconnect_pdns: no-wait}

preamble:
  - state: 3
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: ims}}

steps:
  - name: step 1
    call: POST /v1/ues/$imsi/postamble
    body: {from: e2}
  - {name: step 2a1Ba1, expect: pdn-disconnect-request, fields: {linked_ebi: 6}}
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
