title: A service request is rejected because the network cannot tell who the UE is
description: >-
  TS 36.523-1 9.3.1.7. The reject is integrity protected here, and the MME releases the connection
  50 ms later.
tags: [36.523-1, emm, service, attach]
strict: true
purposes:
  1: The UE attaches again.
  2: The UE has deleted its GUTI, its last TAI and its keys.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 2
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: service-request}
      action: reject
      cause: ue-identity-cannot-be-derived-by-the-network
      times: 1
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: extended-service-request}
      action: reject
      cause: ue-identity-cannot-be-derived-by-the-network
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
    allow: [nas-discarded, attach-request] # an attach may cross the release, and is then repeated
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - expect: service-reject
  - name: unless it attaches by itself
    requires: {pc_Automatic_EPS_Re_Attach: false}
    steps:
      - wait: 1s
      - operator: attach
  - purpose: 2
    expect: attach-request
    security_header: plain
    fields: {identity: {imsi: $imsi}, ksi: 7, last_visited_tai: null}
    within: 33s
  - {purpose: 1, expect: attach-complete}

postamble:
  - state: 1
