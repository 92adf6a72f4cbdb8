title: The UE's eNB id with another MME id
description: >-
  TS 36.413 10.6 and 8.7.2.2. The eNB may blame either id, or the pair, and may release the UE.
tags: [enb, error, ids, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB answers with ERROR INDICATION, which has the ids received.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body: {imsi: $imsi, message: downlink-nas-transport, mme_ue_id: 4000000001, nas_pdu: 07606f}
    allow: [ue-context-release-request]
  - purpose: 1
    expect: error-indication
    fields: {mme_ue_id: 4000000001, enb_ue_id: $enb_ue_id, cause: {name: unknown-*-s1ap-id}}
    within: 5s

postamble:
  - {state: 1, allow: [error-indication]}
