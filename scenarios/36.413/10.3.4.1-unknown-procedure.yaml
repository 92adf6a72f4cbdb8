title: A procedure that does not exist, with each criticality
description: TS 36.413 10.3.4.1.
tags: [enb, error, criticality, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB ignores it if its criticality is "ignore".
  2: The eNB reports it if its criticality is "reject".
  3: The eNB reports it if its criticality is "notify".

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: unknown
      kind: initiating-message
      procedure_code: 250
      criticality: ignore
      body: "000000"
  - {purpose: 1, never: error-indication, within: 5s}
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: unknown
      kind: initiating-message
      procedure_code: 250
      criticality: reject
      body: "000000"
  - purpose: 2
    expect: error-indication
    fields:
      cause: {one_of: [null, {group: protocol}]}
      diagnostics:
        procedure_code: 250
        triggering_message: initiating-message
        procedure_criticality: reject
    within: 5s
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: unknown
      kind: initiating-message
      procedure_code: 250
      criticality: notify
      body: "000000"
  - purpose: 3
    expect: error-indication
    fields:
      cause: {one_of: [null, {group: protocol}]}
      diagnostics:
        procedure_code: 250
        triggering_message: initiating-message
        procedure_criticality: notify
    within: 5s
