title: A release that names only the MME's id
description: TS 36.413 8.3.3.2.
tags: [enb, context]
subject: enb
strict: true
purposes:
  1: The eNB finds the connection, and completes the release with both ids.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/rules
    body:
      match: {enb: $enb, imsi: $imsi, message: ue-context-release-command}
      action: patch
      patch: {ue_ids: {mme_ue_id: $mme_ue_id}}
      times: 1
  - call: POST /v1/ues/$imsi/release
  - purpose: 1
    expect: ue-context-release-complete
    fields: {mme_ue_id: $mme_ue_id, enb_ue_id: $enb_ue_id}
    within: 5s

postamble:
  - state: 1
