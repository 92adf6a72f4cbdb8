title: An unknown IE of criticality "notify"
description: TS 36.413 10.3.4.2.
tags: [enb, error, criticality, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB carries the procedure out, and names the IE in its answer.
  2: Where the procedure has no answer, it names the IE in ERROR INDICATION.

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: reset
      cause: om-intervention
      reset_type: {connections: [{mme_ue_id: 4000000001}]}
      other_ies: [{id: 60000, criticality: notify, value: "00"}]
  - purpose: 1
    expect: reset-acknowledge
    fields: {diagnostics: {ies: [{id: 60000, criticality: notify, type_of_error: not-understood}]}}
    within: 5s
  - call: POST /v1/enbs/$enb/s1ap
    body: {message: overload-stop, other_ies: [{id: 60000, criticality: notify, value: "00"}]}
  - purpose: 2
    expect: error-indication
    fields:
      cause: {one_of: [null, {group: protocol}]}
      diagnostics:
        procedure_code: 35
        triggering_message: initiating-message
        procedure_criticality: reject
        ies: [{id: 60000, criticality: notify, type_of_error: not-understood}]
    within: 5s
