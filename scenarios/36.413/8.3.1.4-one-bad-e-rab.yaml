title: A context in which one E-RAB has a GBR QCI and no rates
description: TS 36.413 8.3.1.4. The eNB must be configured for QCI 7.
tags: [enb, context, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB sets up the context, and reports that E-RAB as failed.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3
  - call: POST /v1/ues/$imsi/bearers
    body: {qos: {qci: 7}, tft: [{id: 1, protocol: 17, remote_port: 5060}]}
    save: {ebi: /ebi}
  - state: 2
  - {name: the UE goes idle, wait: 2s}

steps:
  - call: POST /v1/rules
    body:
      match: {enb: $enb, imsi: $imsi, message: initial-context-setup-request}
      action: patch
      patch: {e_rabs: {"1": {qos: {qci: 1}}}}
      times: 1
  - call: POST /v1/ues/$imsi/page
  - {expect: initial-ue-message, fields: {rrc_cause: mt-access, s_tmsi: "*"}, within: 3500ms}
  - {expect: initial-context-setup-request, save: {bad: /fields/e_rabs/1/e_rab_id}}
  - purpose: 1
    expect: initial-context-setup-response
    fields: {e_rabs: [{e_rab_id: 5}], e_rabs_failed: [{e_rab_id: $bad}]}
    within: 5s

postamble:
  - state: 1
