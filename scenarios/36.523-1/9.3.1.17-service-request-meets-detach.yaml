title: The network detaches a UE that waits for service
description: >-
  TS 36.523-1 9.3.1.17. Both times the UE is paged for the PS domain, although the suite pages a UE
  with CS fallback for the CS domain the second time.
tags: [36.523-1, emm, service, detach, collision]
strict: true
purposes:
  1: The UE accepts "re-attach required".
  2: The UE then attaches again, under its security context.
  3: The UE accepts "re-attach not required".
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config:
  profile: ts-36.508
  iot: {control_plane: false}
  paging_retransmissions: 0

preamble:
  - state: 2
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: service-request}, action: drop, times: 2}
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: extended-service-request}, action: drop, times: 2}

steps:
  - call: POST /v1/ues/$imsi/page?wait=false
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - call: POST /v1/ues/$imsi/nas
    body:
      message: {message: detach-request, detach_type: reattach-required}
      security_header: ciphered
  - {purpose: 1, expect: detach-accept, within: 5s}
  - call: POST /v1/ues/$imsi/release
  - {operator: attach, requires: {pc_Automatic_Re_Attach: false}}
  - {purpose: 2, expect: attach-request, verified: true, within: 10s}
  - {purpose: 2, expect: attach-complete}
  - wait: 2s
  - state: 2
  - call: POST /v1/ues/$imsi/page?wait=false
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - call: POST /v1/ues/$imsi/nas
    body:
      message: {message: detach-request, detach_type: reattach-not-required, cause: illegal-ue}
      security_header: ciphered
  - {purpose: 3, expect: detach-accept, within: 5s}
  - call: POST /v1/ues/$imsi/release

postamble:
  - name: the MME learns that the UE is detached
    call: POST /v1/ues/$imsi/detach
    reply: {result: "*"}
    allow: [paging]
  - state: 1
