title: A service request is rejected because the UE is implicitly detached
description: >-
  TS 36.523-1 9.3.1.7a. The reject is integrity protected here, and the MME releases the connection
  50 ms later.
tags: [36.523-1, emm, service, attach]
strict: true
purposes:
  1: The UE attaches again.
  2: The UE has kept its GUTI, its last TAI and its keys.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 2
  - {call: GET /v1/ues/$imsi, save: {guti: /guti, ksi: /security/ksi}}
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: service-request}
      action: reject
      cause: implicitly-detached
      times: 1
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: extended-service-request}
      action: reject
      cause: implicitly-detached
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
    verified: true
    fields: {identity: {guti: $guti}, ksi: $ksi, last_visited_tai: "*"}
    within: 33s
  - {purpose: 1, expect: attach-complete}

postamble:
  - state: 1
