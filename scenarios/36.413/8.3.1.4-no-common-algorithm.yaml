title: A UE that is said to have no integrity algorithm
description: >-
  TS 36.413 8.3.1.4. Only EIA0 is left, which TS 33.401 5.1.4.1 keeps for unauthenticated emergency
  calls. The eNB may choose the cause.
tags: [enb, context, security, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB fails the context setup.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
virtual_enb: {integrity: [eia1, eia2, eia3]}

preamble:
  - state: 2
  - {name: the UE goes idle, wait: 2s}

steps:
  - call: POST /v1/rules
    body:
      match: {enb: $enb, imsi: $imsi, message: initial-context-setup-request}
      action: patch
      patch: {security_capabilities: {integrity: 0}}
      times: 1
  - call: POST /v1/ues/$imsi/page
    reply: {result: rejected}
    allow: [ue-context-release-request]
  - {expect: initial-ue-message, fields: {rrc_cause: mt-access, s_tmsi: "*"}, within: 3500ms}
  - expect: initial-context-setup-request
  - {purpose: 1, expect: initial-context-setup-failure, within: 5s}
  - {expect: ue-context-release-complete, within: 5s}

postamble:
  - state: 1
