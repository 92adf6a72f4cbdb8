# TS 24.301 6.4.1.3 and 6.3.8. The limit is a number of messages in six minutes.
title: The UE keeps to serving PLMN rate control
only: virtual
config:
  apns: [{name: internet, serving_plmn_rate: 10}]
virtual_ue: {control_plane: true}

steps:
  - operator: switch-on
  - {expect: attach-accept, fields: {esm: {serving_plmn_rate_control: 10}}}
  - {call: GET /v1/sim/ues/$imsi, reply: {bearers: [{serving_plmn_rate: 10}]}}
  - {call: POST /v1/sim/ues/$imsi/ping, body: {count: 10}, reply: {sent: 10}}
  - {expect: esm-data-transport, direction: uplink}
  - {name: one too many, call: POST /v1/sim/ues/$imsi/ping, reply: {result: aborted, sent: 0}}
  - {never: esm-data-transport, direction: uplink, within: 1s}
  - wait: 6m
  - {call: POST /v1/sim/ues/$imsi/ping, reply: {sent: 1}}

postamble:
  - state: 1
