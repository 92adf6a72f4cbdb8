title: Switch-off from E1, with IMS de-registration and a PDN disconnect
description: >-
  TS 36.523-3 table 10.3.2.1-1, step 2a3Aa5Aa1. A real UE is free to leave that branch out.
tags: [emm, detach]
strict: true
purposes:
  1: With two PDN connections, the UE sends a DETACH REQUEST for a switch-off, with its GUTI, within 15 s.
requires: {pc_SwitchOnOff: true, pc_Multiple_PDN: true}
config:
  profile: ts-36.508
  apns: [{name: test, ipv4_pool: 198.18.0.0/24}]
virtual_ue: {ims_deregistration: true, disconnect_pdns: wait}

preamble:
  - state: 3
  - {operator: connect-pdn, with: {apn: test, pdn_type: ipv4}}
  - expect: pdn-connectivity-request
    fields: {apn: test}
    save: {pti: /fields/pti}
  - expect: activate-default-eps-bearer-context-request
    fields: {pti: $pti}
    save: {ebi: /fields/ebi}
  - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - state: 2

steps:
  - name: step 1
    call: POST /v1/ues/$imsi/postamble
    body: {from: e1}
    within: 15s
    allow: [pdn-disconnect-request]
  - {name: step 2a1, expect: RRCConnectionRequest}
  - {name: step 2a2, expect: RRCConnectionSetup}
  - name: the branch for IMS
    only: virtual
    steps:
      - {name: step 2a3Aa1, expect: RRCConnectionSetupComplete}
      - expect: service-request
      - {name: step 2a3Aa2, expect: SecurityModeCommand}
      - {name: step 2a3Aa3, expect: SecurityModeComplete}
      - {name: step 2a3Aa4, expect: RRCConnectionReconfiguration}
      - {name: step 2a3Aa5, expect: RRCConnectionReconfigurationComplete}
      - {name: step 2a3Aa5Aa1, expect: pdn-disconnect-request, fields: {linked_ebi: $ebi}}
  - name: step 2a3Aa6
    purpose: 1
    expect: detach-request
    direction: uplink
    fields: {switch_off: true, identity: {guti: "*"}}
  - never: detach-accept
  - {name: step 2a4, expect: ue-context-release-command}
  - expect: RRCConnectionRelease
  - {call: GET /v1/ues/$imsi, reply: {emm_state: deregistered, bearers: []}}

postamble:
  - state: 1
