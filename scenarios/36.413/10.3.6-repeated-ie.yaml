title: A message that has an IE twice
description: TS 36.413 10.3.6.
tags: [enb, error, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB answers with the procedure's failure message.
  2: Where there is no failure message, it sends ERROR INDICATION and no answer.

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: mme-configuration-update
      mme_name: mmemu
      duplicate: [mme_name]
  - purpose: 1
    expect: mme-configuration-update-failure
    fields: {cause: abstract-syntax-error-falsely-constructed-message}
    within: 5s
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: reset
      cause: om-intervention
      reset_type: {connections: [{mme_ue_id: 4000000001}]}
      duplicate: [cause]
  - purpose: 2
    steps:
      - never: reset-acknowledge
      - expect: error-indication
        fields:
          cause: abstract-syntax-error-falsely-constructed-message
          diagnostics:
            one_of:
              - null
              - procedure_code: {one_of: [null, 14]}
                triggering_message: {one_of: [null, initiating-message]}
                procedure_criticality: {one_of: [null, reject]}
        within: 5s
      - {never: reset-acknowledge, within: 2s}
