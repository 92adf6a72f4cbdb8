title: A reset of connections that the eNB does not know
description: TS 36.413 8.7.1.2.1 and 8.7.1.3.2. Strict mode compares the lists of connections.
tags: [enb, reset, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB acknowledges each connection, in order and with the ids that it was given.
  2: The eNB passes over an item that has no id.

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: reset
      cause: om-intervention
      reset_type:
        connections:
          - {mme_ue_id: 4000000003, enb_ue_id: 16000003}
          - {mme_ue_id: 4000000001}
          - {enb_ue_id: 16000002}
  - {purpose: 1, expect: reset-acknowledge, within: 5s}
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: reset
      cause: om-intervention
      reset_type:
        connections:
          - {}
          - {mme_ue_id: 4000000004}
  - {purpose: 2, expect: reset-acknowledge, within: 5s}
