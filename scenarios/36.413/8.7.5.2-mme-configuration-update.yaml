title: The MME reports its capacity
description: TS 36.413 8.7.5.2. The value is the one that the eNB has, so nothing changes.
tags: [enb, setup]
subject: enb
strict: true
purposes:
  1: The eNB acknowledges the update.

preamble:
  - {call: GET /v1/config, save: {capacity: /relative_capacity}}

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: mme-configuration-update
      relative_capacity: $capacity
  - {purpose: 1, expect: mme-configuration-update-acknowledge, within: 5s}
