title: E-RABs are set up
description: TS 36.413 8.2.1.2. The eNB must be configured for QCI 7 and QCI 1.
tags: [enb, e-rab]
subject: enb
strict: true
purposes:
  1: The eNB sets up a non-GBR E-RAB.
  2: The eNB passes its NAS message to the UE.
  3: The eNB sets up a GBR E-RAB.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/ues/$imsi/bearers
    body: {qos: {qci: 7}, tft: [{id: 1, protocol: 17, remote_port: 5060}]}
    save: {ebi: /ebi}
  - any_order:
      - {purpose: 1, expect: e-rab-setup-response, fields: {e_rabs: [{e_rab_id: $ebi}]}, within: 5s}
      - {purpose: 2, expect: activate-dedicated-eps-bearer-context-accept, within: 5s}
  - call: POST /v1/ues/$imsi/bearers
    body: {qos: {qci: 1}, tft: [{id: 2, protocol: 17, remote_port: 5062}]}
    save: {gbr: /ebi}
  - {purpose: 3, expect: e-rab-setup-response, fields: {e_rabs: [{e_rab_id: $gbr}]}, within: 5s}

postamble:
  - state: 1
