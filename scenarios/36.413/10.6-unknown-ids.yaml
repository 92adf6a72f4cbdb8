title: Messages for a connection that does not exist
description: TS 36.413 10.6 and 8.7.2.2. The eNB may blame either id, or the pair.
tags: [enb, error, ids, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB answers a NAS transport with ERROR INDICATION, which has the ids received.
  2: The eNB answers a request likewise, and not with its response.

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      {message: downlink-nas-transport, mme_ue_id: 4000000001, enb_ue_id: 16000001, nas_pdu: 07606f}
  - purpose: 1
    expect: error-indication
    fields: {mme_ue_id: 4000000001, enb_ue_id: 16000001, cause: {name: unknown-*-s1ap-id}}
    within: 5s
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: e-rab-release-command
      mme_ue_id: 4000000002
      enb_ue_id: 16000002
      e_rabs_to_release: [{e_rab_id: 5, cause: normal-release}]
  - purpose: 2
    expect: error-indication
    fields: {mme_ue_id: 4000000002, enb_ue_id: 16000002, cause: {name: unknown-*-s1ap-id}}
    within: 5s
