title: An unknown IE of criticality "reject"
description: TS 36.413 10.3.4.2.
tags: [enb, error, criticality, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB answers with the procedure's failure message, and names the IE.
  2: Where there is no failure message, it sends ERROR INDICATION and no answer.

preamble:
  - {call: GET /v1/config, save: {capacity: /relative_capacity}}

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: mme-configuration-update
      relative_capacity: $capacity
      other_ies: [{id: 60000, criticality: reject, value: "00"}]
  - purpose: 1
    expect: mme-configuration-update-failure
    fields: {diagnostics: {ies: [{id: 60000, criticality: reject, type_of_error: not-understood}]}}
    within: 5s
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: reset
      cause: om-intervention
      reset_type: {connections: [{mme_ue_id: 4000000001}]}
      other_ies: [{id: 60000, criticality: reject, value: "00"}]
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
            ies: [{id: 60000, criticality: reject, type_of_error: not-understood}]
        within: 5s
      - {never: reset-acknowledge, within: 2s}
