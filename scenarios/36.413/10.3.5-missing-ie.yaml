title: A RESET that lacks a mandatory IE
description: TS 36.413 10.3.5. The cause has the criticality "ignore", and the reset type "reject".
tags: [enb, error, criticality, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB carries out a RESET without a cause.
  2: The eNB refuses a RESET without a reset type, and names that IE.

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: reset
      cause: null
      reset_type: {connections: [{mme_ue_id: 4000000001}]}
  - {purpose: 1, expect: reset-acknowledge, within: 5s}
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: reset
      cause: om-intervention
      reset_type: null
  - purpose: 2
    steps:
      - never: reset-acknowledge
      - expect: error-indication
        fields:
          cause: {one_of: [null, {group: protocol}]}
          diagnostics:
            procedure_code: 14
            triggering_message: initiating-message
            procedure_criticality: reject
            ies: [{id: 92, criticality: reject, type_of_error: missing}]
        within: 5s
      - {never: reset-acknowledge, within: 2s}
