title: S1 Setup after a restart
description: TS 36.413 8.7.3.2.
tags: [enb, setup]
subject: enb
strict: true
purposes:
  1: The eNB sets S1 up with its identity and its tracking area, as before.
  2: The eNB takes the response, and does not ask again.

preamble:
  - call: GET /v1/enbs/$enb
    save: {plmn: /plmn, type: /type, id: /enb_id, tac: /tais/0/tac}

steps:
  - operator: restart-enb
  - purpose: 1
    expect: s1-setup-request
    fields:
      global_enb_id: {plmn: $plmn, enb_id: {type: $type, value: $id}}
      supported_tas: [{tac: $tac}]
    within: 2m
  - expect: s1-setup-response
  - {purpose: 2, never: s1-setup-request, within: 16s}
