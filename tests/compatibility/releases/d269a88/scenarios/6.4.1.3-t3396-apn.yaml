# TS 24.301 6.4.1.3. A UE that backs off makes no request, so the virtual UE is forced to.
title: A default bearer stops T3396 for the APN that the UE gave, and for no other
only: virtual

preamble:
  - state: 3
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: pdn-connectivity-request}
      action: reject
      cause: insufficient-resources
      back_off: 10m
      times: 2
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: ims}, reply: {result: rejected}}
  - {call: POST /v1/sim/ues/$imsi/pdns, reply: {result: rejected}}
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: ims}, status: 409}

steps:
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: ims, force: true}}
  - expect: activate-default-eps-bearer-context-accept
  - {call: GET /v1/sim/ues/$imsi, reply: {t3396: {not: [{apn: ims}]}}}
  - {call: GET /v1/sim/ues/$imsi, reply: {t3396: [{apn: null}]}}
  - name: so the UE asks for this APN unforced
    call: POST /v1/sim/ues/$imsi/pdns
    body: {apn: ims, pdn_type: ipv6}

postamble:
  - state: 1
