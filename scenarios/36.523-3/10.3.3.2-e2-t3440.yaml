title: Release, 5 s, and switch-off from E2_T3440
description: TS 36.523-3 table 10.3.3.2-1, for a UE with an off switch.
tags: [emm, detach]
strict: true
purposes:
  1: The UE sends a DETACH REQUEST for a switch-off, with its GUTI, within 15 s.
requires: {pc_SwitchOnOff: true}
config: {profile: ts-36.508}

preamble:
  - state: 3

steps:
  - name: steps 1 to 3
    call: POST /v1/ues/$imsi/postamble
    body: {from: e2-t3440}
    within: 20s
    allow: [pdn-disconnect-request]
  - {name: step 1, expect: ue-context-release-command}
  - expect: RRCConnectionRelease
  - {name: step 4a1, expect: RRCConnectionRequest}
  - {name: step 4a2, expect: RRCConnectionSetup}
  - one_of:
      - name: the UE was registered for IMS
        steps:
          - name: steps 4a3Aa1 to 4a3Aa5
            one_of:
              - expect: service-request
              - expect: extended-service-request
              - expect: control-plane-service-request
          - name: step 4a3Aa6
            purpose: 1
            expect: detach-request
            direction: uplink
            fields: {switch_off: true, identity: {guti: "*"}}
      - name: step 4a3Ba1
        purpose: 1
        expect: detach-request
        direction: uplink
        security_header: integrity
        fields: {switch_off: true, identity: {guti: "*"}}
  - never: detach-accept
  - {name: step 4a4, expect: ue-context-release-command}
  - expect: RRCConnectionRelease
  - {call: GET /v1/ues/$imsi, reply: {emm_state: deregistered, bearers: []}}

postamble:
  - state: 1
