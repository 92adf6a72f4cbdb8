title: A non-IP PDN connection carries octets as they are
description: >-
  One of mmemu's own scenarios, and no 3GPP test case. TS 24.301 6.2.2 and 6.6.4. Test loop G shows
  what the UE has received.
tags: [extra, esm, non-ip, control-plane, iot]
strict: true
purposes:
  1: The UE attaches with a non-IP PDN connection.
  2: The UE sends its octets unchanged.
  3: The UE receives octets unchanged.
requires:
  pc_NonIP_PDN: true
  pc_Control_Plane_CIoT_Optimisation: true
  pc_S1_U_DataTransfer: false
config: {iot: {control_plane: true, psm: false}}
virtual_ue: {control_plane: true, pdn_type: non-ip}

preamble:
  - state: 1

steps:
  - state: 3
  - purpose: 1
    steps:
      - {expect: attach-request, fields: {esm: {pdn_type: non-ip}}}
      - {expect: attach-complete, fields: {esm: {ebi: 5}}}
  - {operator: send-octets, with: {hex: 00c0ffee}}
  - {purpose: 2, expect: esm-data-transport, direction: uplink, fields: {user_data: 00c0ffee}}
  - purpose: 3
    requires: {mmemu_Test_Mode: true}
    steps:
      - state: 1
      - {state: 4, mode: g}
      - {call: POST /v1/ues/$imsi/data, body: {hex: 00decade}, reply: {data: 00decade}}

postamble:
  - state: 1
