title: The UE is switched off while it waits for service
description: >-
  TS 36.523-1 9.3.1.16. The switch-off has to come within T3417, which is 5 s. An eNB passes on no
  further message until the MME has sent one, so the MME sends one that the UE discards.
tags: [36.523-1, emm, service, detach]
strict: true
purposes:
  1: The UE sends a DETACH REQUEST for a switch-off.
  2: The UE then does not answer paging.
requires: {pc_SwitchOnOff: true, pc_IMS: false, pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 2
  - {call: GET /v1/ues/$imsi, save: {guti: /guti}}
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: service-request}, action: drop, times: 1}
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: extended-service-request}, action: drop, times: 1}

steps:
  - call: POST /v1/ues/$imsi/page?wait=false
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - call: POST /v1/ues/$imsi/nas
    body: {message: {message: emm-status, cause: 111}, security_header: plain}
  - operator: switch-off
  - purpose: 1
    expect: detach-request
    verified: true
    fields: {switch_off: true, identity: {guti: $guti}}
    within: 5s
  - expect: ue-context-release-complete
  - {call: POST /v1/ues/$imsi/page, body: {force: true}}
  - {purpose: 2, never: initial-ue-message, within: 3s}
  - never: RRCConnectionRequest

postamble:
  - state: 1
