title: Switch-off from E1 (registered and idle)
description: TS 36.523-3 table 10.3.2.1-1, for a UE with an off switch.
tags: [emm, detach]
strict: true
purposes:
  1: The UE sends a DETACH REQUEST for a switch-off, with its GUTI, within 15 s.
requires: {pc_SwitchOnOff: true}
config: {profile: ts-36.508}

preamble:
  - state: 2

steps:
  - name: step 1
    call: POST /v1/ues/$imsi/postamble
    body: {from: e1}
    within: 15s
    allow: [pdn-disconnect-request]
  - {name: step 2a1, expect: RRCConnectionRequest}
  - {name: step 2a2, expect: RRCConnectionSetup}
  - one_of:
      - name: the UE was registered for IMS
        steps:
          - name: steps 2a3Aa1 to 2a3Aa5
            one_of:
              - expect: service-request
              - expect: extended-service-request
              - expect: control-plane-service-request
          - name: step 2a3Aa6
            purpose: 1
            expect: detach-request
            direction: uplink
            fields: {switch_off: true, identity: {guti: "*"}}
      - name: step 2a3Ba1
        purpose: 1
        expect: detach-request
        direction: uplink
        security_header: integrity
        fields: {switch_off: true, identity: {guti: "*"}}
  - never: detach-accept
  - {name: step 2a4, expect: ue-context-release-command}
  - expect: RRCConnectionRelease
  - {call: GET /v1/ues/$imsi, reply: {emm_state: deregistered, bearers: []}}

postamble:
  - state: 1
