title: A service request is rejected with "EPS services not allowed"
description: >-
  TS 36.523-1 9.3.1.6, for a UE with E-UTRA alone: what the suite does in GERAN or UTRAN is left
  out. The reject is integrity protected here.
tags: [36.523-1, emm, service]
strict: true
purposes:
  1: After the reject the UE stays silent.
  2: The UE does not answer paging.
  3: Switched off and on, the UE attaches by its IMSI, without protection.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}
virtual_ue: {retries: true}

preamble:
  - state: 2
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: service-request}
      action: reject
      cause: eps-services-not-allowed
      times: 1
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: extended-service-request}
      action: reject
      cause: eps-services-not-allowed
      times: 1
  - name: an eNB may drop a message that a release follows at once
    call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: ue-context-release-command}
      action: delay
      delay: 50ms
      times: 1

steps:
  - call: POST /v1/ues/$imsi/page?wait=false
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - expect: service-reject
  - expect: ue-context-release-complete
  - {purpose: 1, never: initial-ue-message, within: 33s}
  - never: RRCConnectionRequest
  - {call: POST /v1/ues/$imsi/page, body: {force: true}}
  - {purpose: 2, never: initial-ue-message, within: 3s}
  - never: RRCConnectionRequest
  - state: 1
  - operator: switch-on
  - purpose: 3
    expect: attach-request
    security_header: plain
    fields: {identity: {imsi: $imsi}, ksi: 7, last_visited_tai: null}
    within: 5m
  - expect: attach-complete

postamble:
  - state: 1
