title: The UE keeps to serving PLMN rate control
description: >-
  TS 24.301 6.4.1.3 and 6.3.8. The limit is a number of messages in six minutes, and the UE's
  messages are its answers to pings. It holds only on a connection that uses the control plane.
tags: [esm, default-bearer, rate-control, iot, slow]
strict: true
purposes:
  1: The UE sends no more ESM DATA TRANSPORT messages in six minutes than the limit allows.
  2: The UE sends again in the next six minutes.
requires: {pc_Control_Plane_CIoT_Optimisation: true, pc_S1_U_DataTransfer: false, pc_IP_PDN: true}
config:
  apns: [{serving_plmn_rate: 10}]
virtual_ue: {control_plane: true}

preamble:
  - state: 1
  - state: 3
  - {name: the UE answers pings, call: POST /v1/ues/$imsi/ping}
  - state: 1

steps:
  - state: 3
  - {expect: attach-accept, fields: {esm: {serving_plmn_rate_control: 10}}}
  - {call: GET /v1/sim/ues/$imsi, reply: {bearers: [{serving_plmn_rate: 10}]}}
  - purpose: 1
    call: POST /v1/ues/$imsi/ping
    body: {count: 12}
    reply: {received: {not: {one_of: [11, 12]}}}
  - {expect: esm-data-transport, direction: uplink}
  - {only: virtual, call: GET /v1/ues/$imsi/bearers/5, reply: {uplink: {packets: 10}}}
  - wait: 6m36s
  - {purpose: 2, call: POST /v1/ues/$imsi/ping}

postamble:
  - state: 1
