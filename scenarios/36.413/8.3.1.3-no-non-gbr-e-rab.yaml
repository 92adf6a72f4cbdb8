title: A context with GBR E-RABs alone
description: TS 36.413 8.3.1.3. The eNB may choose the cause.
tags: [enb, context, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB fails a context setup in which it can establish no non-GBR E-RAB.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 2
  - {name: the UE goes idle, wait: 2s}

steps:
  - call: POST /v1/rules
    body:
      match: {enb: $enb, imsi: $imsi, message: initial-context-setup-request}
      action: patch
      patch:
        e_rabs:
          "*":
            qos:
              qci: 1
              gbr: {mbr_downlink: 64000, mbr_uplink: 64000, gbr_downlink: 64000, gbr_uplink: 64000}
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
