# TS 24.301 6.4.1.3 and 6.3.9.
title: The UE keeps to APN rate control, for exception data too
only: virtual
config:
  apns:
    - name: internet
      pco:
        apn_rate: {unit: minute, messages: 2, exception_reports: true}
        apn_exception_rate: {unit: minute, messages: 1}

steps:
  - operator: switch-on
  - expect: attach-accept
    fields: {esm: {pco: [{name: apn-rate-control}, {name: apn-exception-rate-control}]}}
  - {call: POST /v1/sim/ues/$imsi/ping, body: {count: 2}, reply: {sent: 2}}
  - {name: one too many, call: POST /v1/sim/ues/$imsi/ping, reply: {result: aborted, sent: 0}}
  - {name: an exception report, call: POST /v1/sim/ues/$imsi/ping, body: {exception: true}}
  - name: one too many of those
    call: POST /v1/sim/ues/$imsi/ping
    body: {exception: true}
    reply: {result: aborted, sent: 0}
  - {call: GET /v1/ues/$imsi/bearers/5, reply: {uplink: {packets: 3}}}
  - wait: 1m
  - {call: POST /v1/sim/ues/$imsi/ping, reply: {sent: 1}}

postamble:
  - state: 1
