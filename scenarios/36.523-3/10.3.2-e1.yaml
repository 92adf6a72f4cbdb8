# TS 36.523-3 table 10.3.2.1-1, for a UE with an off switch.
title: Switch-off from E1 (registered and idle)
config: {profile: ts-36.508}

preamble:
  - state: 2

steps:
  - name: step 1
    call: POST /v1/ues/$imsi/postamble
    body: {from: e1}
  - {name: step 2a1, expect: RRCConnectionRequest}
  - {name: step 2a2, expect: RRCConnectionSetup}
  - one_of:
      - name: the UE was registered for IMS
        steps:
          - {name: step 2a3Aa1, expect: service-request}
          - {name: steps 2a3Aa2 to 2a3Aa5, expect: initial-context-setup-request}
          - optional:
              - {name: step 2a3Aa5Aa1, expect: pdn-disconnect-request}
          - name: step 2a3Aa6
            expect: detach-request
            direction: uplink
            fields: {switch_off: true}
      - name: step 2a3Ba1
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
