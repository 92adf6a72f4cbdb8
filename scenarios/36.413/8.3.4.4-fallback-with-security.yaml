title: A CS fallback indicator together with security capabilities
description: TS 36.413 8.3.4.4. The eNB may choose the cause.
tags: [enb, context, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB refuses the modification, and starts no fallback.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: ue-context-modification-response
      message: ue-context-modification-request
      cs_fallback: cs-fallback-required
      security_capabilities: {encryption: 49152, integrity: 49152}
    reply: {result: rejected}
  - {purpose: 1, expect: ue-context-modification-failure, within: 5s}
  - purpose: 1
    never: ue-context-release-request
    fields: {cause: {not: user-inactivity}}
    within: 2s

postamble:
  - state: 1
