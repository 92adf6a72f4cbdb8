title: The context of a UE that comes back from idle
description: >-
  TS 36.413 8.3.1.2 and 8.9.2. The MME withholds the radio capability that it has stored, so the eNB
  has to ask the UE (TS 23.401 5.11.2).
tags: [enb, context]
subject: enb
strict: true
purposes:
  1: The eNB sets up the context with its E-RAB.
  2: The eNB reports the UE's radio capability.
  3: The E-RAB carries data both ways.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 2
  - {name: the UE goes idle, wait: 2s}

steps:
  - call: POST /v1/rules
    body:
      match: {enb: $enb, imsi: $imsi, message: initial-context-setup-request}
      action: patch
      patch: {ue_radio_capability: null}
      times: 1
  - call: POST /v1/ues/$imsi/page
  - {expect: initial-ue-message, fields: {rrc_cause: mt-access, s_tmsi: "*"}, within: 3500ms}
  - any_order:
      - purpose: 1
        expect: initial-context-setup-response
        fields: {e_rabs: [{e_rab_id: 5}]}
      - {purpose: 2, expect: ue-capability-info-indication, within: 9s}
  - {purpose: 3, call: POST /v1/ues/$imsi/ping}

postamble:
  - state: 1
