title: The eNB asks for a release
description: >-
  TS 36.413 8.3.2.2. An operator who cannot command it can wait for the eNB's inactivity timer.
tags: [enb, context]
subject: enb
strict: true
purposes:
  1: The eNB asks for the release with the connection's ids and a cause.
  2: The eNB completes the release when the MME commands it.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - operator: release-ue
  - purpose: 1
    expect: ue-context-release-request
    fields: {mme_ue_id: $mme_ue_id, enb_ue_id: $enb_ue_id}
    within: 2m
  - expect: ue-context-release-command
  - {purpose: 2, expect: ue-context-release-complete, within: 5s}

postamble:
  - state: 1
