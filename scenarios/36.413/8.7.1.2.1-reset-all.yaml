title: The MME resets the interface
description: >-
  TS 36.413 8.7.1.2.1 and 10.6. The MME keeps its end of the connection until the ERROR INDICATION,
  so the UE can still detach through an eNB that has ignored the RESET.
tags: [enb, reset]
subject: enb
strict: true
purposes:
  1: The eNB acknowledges the RESET.
  2: The eNB no longer knows the UE's connection.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body: {message: reset, cause: om-intervention, reset_type: {all: true}}
  - {purpose: 1, expect: reset-acknowledge, within: 5s}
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
