title: Paging, and the first message of the answer
description: TS 36.413 8.5.2 and 8.6.2.1.
tags: [enb, paging]
subject: enb
strict: true
purposes:
  1: The eNB pages the UE, and passes on the cause of its RRC connection.
  2: The INITIAL UE MESSAGE has the UE's S-TMSI.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 2
  - {name: the UE goes idle, wait: 2s}

steps:
  - call: POST /v1/ues/$imsi/page
  - {expect: paging, save: {s_tmsi: /fields/ue_paging_id/s_tmsi}}
  - any_order:
      - {purpose: 1, expect: initial-ue-message, fields: {rrc_cause: mt-access}, within: 3500ms} # before T3413
      - {purpose: 2, expect: initial-ue-message, fields: {s_tmsi: $s_tmsi}}

postamble:
  - state: 1
