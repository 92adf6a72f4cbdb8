title: Radio bearer establishment, state 2 to state 3
description: TS 36.508 4.5.3.
tags: [emm, paging]
strict: true
purposes:
  1: The idle UE answers the first paging with a request for service, and gets its radio bearers.
requires: {pc_AttachWithPDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 2

steps:
  - state: 3
  - {expect: paging, fields: {ue_paging_id: {s_tmsi: "*"}, cn_domain: ps}}
  - expect: RRCConnectionRequest
  - expect: RRCConnectionSetup
  - expect: RRCConnectionSetupComplete
  - {expect: initial-ue-message, fields: {rrc_cause: mt-access}}
  - purpose: 1
    one_of:
      - {expect: service-request, verified: true}
      - {expect: extended-service-request, verified: true}
  - {expect: initial-context-setup-request, fields: {e_rabs: [{e_rab_id: 5}]}}
  - expect: SecurityModeCommand
  - expect: SecurityModeComplete
  - expect: RRCConnectionReconfiguration
  - expect: RRCConnectionReconfigurationComplete
  - {purpose: 1, expect: initial-context-setup-response, fields: {e_rabs: [{e_rab_id: 5}]}}
  - call: GET /v1/ues/$imsi
    reply: {ecm_state: connected, test_mode: null, bearers: [{ebi: 5, e_rab: established}]}

postamble:
  - state: 1
