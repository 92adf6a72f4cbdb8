title: Switch-off from E2_T3440, with a service request for IMS de-registration
description: >-
  TS 36.523-3 table 10.3.3.2-1, steps 4a3Aa1 to 4a3Aa6. There is no IMS for a real UE to register
  with.
tags: [emm, detach]
strict: true
only: virtual
purposes:
  1: The UE asks for service first, and then sends a DETACH REQUEST for a switch-off.
config: {profile: ts-36.508}
virtual_ue: {ims_deregistration: true}

preamble:
  - state: 3

steps:
  - name: steps 1 to 3
    call: POST /v1/ues/$imsi/postamble
    body: {from: e2-t3440}
    within: 20s
  - {name: step 1, expect: ue-context-release-command}
  - expect: RRCConnectionRelease
  - {name: step 4a1, expect: RRCConnectionRequest}
  - {name: step 4a2, expect: RRCConnectionSetup}
  - {name: step 4a3Aa1, expect: RRCConnectionSetupComplete}
  - expect: service-request
  - {name: step 4a3Aa2, expect: SecurityModeCommand}
  - {name: step 4a3Aa3, expect: SecurityModeComplete}
  - {name: step 4a3Aa4, expect: RRCConnectionReconfiguration}
  - {name: step 4a3Aa5, expect: RRCConnectionReconfigurationComplete}
  - name: step 4a3Aa6
    purpose: 1
    expect: detach-request
    direction: uplink
    fields: {switch_off: true, identity: {guti: "*"}}
  - never: detach-accept
  - {name: step 4a4, expect: ue-context-release-command}
  - expect: RRCConnectionRelease
  - {call: GET /v1/ues/$imsi, reply: {emm_state: deregistered, bearers: []}}

postamble:
  - state: 1
