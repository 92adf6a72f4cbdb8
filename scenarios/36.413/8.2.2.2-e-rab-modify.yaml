title: An E-RAB gets another QCI
description: TS 36.413 8.2.2.2. The eNB must be configured for QCI 7 and QCI 9.
tags: [enb, e-rab]
subject: enb
strict: true
purposes:
  1: The eNB modifies the E-RAB.
  2: The eNB passes its NAS message to the UE.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3
  - call: POST /v1/ues/$imsi/bearers
    body: {qos: {qci: 7}, tft: [{id: 1, protocol: 17, remote_port: 5060}]}
    save: {ebi: /ebi}

steps:
  - call: PATCH /v1/ues/$imsi/bearers/$ebi
    body:
      qos: {qci: 9}
      tft: {operation: replace-filters, filters: [{id: 1, protocol: 17, remote_port: 5061}]}
  - any_order:
      - purpose: 1
        expect: e-rab-modify-response
        fields: {e_rabs: [{e_rab_id: $ebi}]}
        within: 5s
      - {purpose: 2, expect: modify-eps-bearer-context-accept, within: 5s}

postamble:
  - state: 1
