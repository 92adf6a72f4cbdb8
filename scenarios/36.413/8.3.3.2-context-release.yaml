title: The MME releases a context
description: TS 36.413 8.3.3.2 and 10.6.
tags: [enb, context]
subject: enb
strict: true
purposes:
  1: The eNB completes the release.
  2: The eNB no longer knows the connection.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/ues/$imsi/release
  - purpose: 1
    expect: ue-context-release-complete
    fields: {mme_ue_id: $mme_ue_id, enb_ue_id: $enb_ue_id}
    within: 5s
  - name: the old ids
    call: POST /v1/enbs/$enb/s1ap
    body:
      message: downlink-nas-transport
      mme_ue_id: $mme_ue_id
      enb_ue_id: $enb_ue_id
      nas_pdu: 07606f
  - purpose: 2
    expect: error-indication
    fields: {mme_ue_id: $mme_ue_id, enb_ue_id: $enb_ue_id, cause: {name: unknown-*-s1ap-id}}
    within: 5s

postamble:
  - state: 1
