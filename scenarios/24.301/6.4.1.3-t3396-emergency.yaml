# TS 24.301 6.4.1.3.
title: An emergency default bearer leaves T3396 for no APN running
only: virtual
config:
  apns:
    - name: internet
    - {name: sos, ipv4_pool: 10.200.0.0/24, emergency: true}

preamble:
  - state: 3
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: pdn-connectivity-request}
      action: reject
      cause: insufficient-resources
      back_off: 10m
      times: 1
  - {call: POST /v1/sim/ues/$imsi/pdns, reply: {result: rejected}}

steps:
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {emergency: true}}
  - {expect: pdn-connectivity-request, fields: {apn: null, request_type: emergency}}
  - expect: activate-default-eps-bearer-context-accept
  - call: GET /v1/sim/ues/$imsi
    reply: {bearers: [{apn: sos, emergency: true}], t3396: [{apn: null}]}

postamble:
  - state: 1
