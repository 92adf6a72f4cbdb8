title: An idle UE answers paging
description: >-
  TS 36.523-1 9.3.2.1. The eNB passes on the S-TMSI and the cause of the RRC request.
tags: [36.523-1, emm, paging]
strict: true
purposes:
  1: The UE connects with its S-TMSI, for mobile terminating access.
  2: The UE asks for service, with the protection of its current context.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 2

steps:
  - call: POST /v1/ues/$imsi/page
  - {expect: paging, fields: {cn_domain: ps}, save: {s_tmsi: /fields/ue_paging_id/s_tmsi}}
  - expect: RRCConnectionRequest
  - expect: RRCConnectionSetupComplete
  - {purpose: 1, expect: initial-ue-message, fields: {rrc_cause: mt-access, s_tmsi: $s_tmsi}}
  - purpose: 2
    one_of:
      - {expect: service-request, verified: true}
      - {expect: extended-service-request, verified: true}
  - {expect: initial-context-setup-response, fields: {e_rabs: [{e_rab_id: 5}]}}

postamble:
  - state: 1
