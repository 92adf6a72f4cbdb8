title: An unknown IE of criticality "notify" in the S1 SETUP RESPONSE
description: >-
  TS 36.413 10.3.4.2. The postamble restarts the eNB, in case it has not taken the response.
tags: [enb, error, criticality, setup, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB names the IE in ERROR INDICATION.
  2: The eNB takes the response all the same.

steps:
  - call: POST /v1/rules
    body:
      match: {enb: $enb, message: s1-setup-response}
      action: patch
      patch: {other_ies: [{id: 60000, criticality: notify, value: "00"}]}
      times: 1
  - operator: restart-enb
  - {expect: s1-setup-request, within: 2m}
  - purpose: 1
    expect: error-indication
    fields:
      cause: {one_of: [null, {group: protocol}]}
      diagnostics:
        procedure_code: 17
        triggering_message: successful-outcome
        procedure_criticality: reject
        ies: [{id: 60000, criticality: notify, type_of_error: not-understood}]
    within: 5s
  - {purpose: 2, never: s1-setup-request, within: 16s}

postamble:
  - {operator: restart-enb, allow: [s1-setup-request]}
  - {expect: s1-setup-response, within: 2m}
