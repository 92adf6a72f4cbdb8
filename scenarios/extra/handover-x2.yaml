title: A connected UE keeps its bearers through an X2 handover
description: >-
  One of mmemu's own scenarios, and no 3GPP test case. TS 23.401 5.5.1.1.2. The bench needs a second
  eNB, and the UE has to answer pings.
tags: [extra, handover]
strict: true
purposes:
  1: The UE arrives at the other eNB with both its bearers.
  2: There the UE answers a ping, and accepts a modification of its dedicated bearer.
requires: {mmemu_X2_Handover: true, pc_IP_PDN: true, pc_S1_U_DataTransfer: true, pc_NB_FDD: false}
config: {iot: {control_plane: false}}

preamble:
  - state: 3
  - {call: POST /v1/ues/$imsi/bearers, body: {reference: 1}, save: {ebi: /ebi}}
  - {name: the UE answers pings, call: POST /v1/ues/$imsi/ping}

steps:
  - {operator: hand-over, with: {type: x2}}
  - purpose: 1
    steps:
      - {expect: path-switch-request, fields: {e_rabs: [{e_rab_id: 5}, {e_rab_id: $ebi}]}}
      - expect: path-switch-request-acknowledge
  - name: if the cell is outside its TAI list
    optional:
      - expect: tracking-area-update-request
      - expect: tracking-area-update-accept
    within: 2s
  - purpose: 2
    steps:
      - call: POST /v1/ues/$imsi/ping
      - call: PATCH /v1/ues/$imsi/bearers/$ebi
      - {expect: modify-eps-bearer-context-accept, fields: {ebi: $ebi}}

postamble:
  - state: 1
