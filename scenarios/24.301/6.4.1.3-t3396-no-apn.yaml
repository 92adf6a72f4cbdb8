# TS 24.301 6.4.1.3. A UE that backs off makes no request, so the virtual UE is forced to.
title: A default bearer that was asked for with no APN stops T3396 for no APN
only: virtual
virtual_ue: {apn: ims}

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
  - {call: GET /v1/sim/ues/$imsi, reply: {t3396: [{apn: null}]}}

steps:
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {force: true}}
  - {expect: pdn-connectivity-request, fields: {apn: null, request_type: initial}}
  - expect: activate-default-eps-bearer-context-accept
  - {call: GET /v1/sim/ues/$imsi, reply: {t3396: []}}

postamble:
  - state: 1
