title: The MME resets single connections
description: TS 36.413 8.7.1.2.1 and 10.6. Strict mode compares the lists of connections.
tags: [enb, reset]
subject: enb
strict: true
purposes:
  1: The reset of another connection leaves the UE's alone.
  2: The eNB acknowledges the reset of the UE's connection.
  3: The eNB no longer knows that connection.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: reset
      cause: om-intervention
      reset_type:
        connections:
          - {mme_ue_id: 4000000001, enb_ue_id: 16000001}
  - {expect: reset-acknowledge, within: 5s}
  - {purpose: 1, call: POST /v1/ues/$imsi/ping}
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: reset
      cause: om-intervention
      reset_type:
        connections:
          - {mme_ue_id: $mme_ue_id, enb_ue_id: $enb_ue_id}
  - {purpose: 2, expect: reset-acknowledge, within: 5s}
  - name: the old ids
    call: POST /v1/enbs/$enb/s1ap
    body:
      message: downlink-nas-transport
      mme_ue_id: $mme_ue_id
      enb_ue_id: $enb_ue_id
      nas_pdu: 07606f
  - purpose: 3
    expect: error-indication
    fields: {mme_ue_id: $mme_ue_id, enb_ue_id: $enb_ue_id, cause: {name: unknown-*-s1ap-id}}
    within: 5s

postamble:
  - state: 1
