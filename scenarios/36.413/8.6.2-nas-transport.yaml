title: NAS messages pass both ways
description: TS 36.413 8.6.2.2 and 8.6.2.3.
tags: [enb, nas-transport]
subject: enb
strict: true
purposes:
  1: The eNB passes a NAS message to the UE.
  2: The eNB passes the answer on, with the connection's ids and the UE's location.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/ues/$imsi/identify
  - any_order:
      - {purpose: 1, expect: identity-response, verified: true, within: 5s}
      - purpose: 2
        expect: uplink-nas-transport
        fields: {mme_ue_id: $mme_ue_id, enb_ue_id: $enb_ue_id}

postamble:
  - state: 1
