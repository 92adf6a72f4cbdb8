# TCID 12, by TS 24.301 6.4.2.3: the three cases, each on a PDN connection of its own.
title: A dedicated bearer stops T3396 for its APN or for no APN, unless it is for an emergency
only: virtual
config:
  apns:
    - name: internet
    - name: ims
    - {name: sos, ipv4_pool: 10.200.0.0/24, emergency: true}

preamble:
  - state: 3
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: ims}, save: {ims: /ebi}}
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {emergency: true}, save: {emergency: /ebi}}
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: pdn-connectivity-request}
      action: reject
      cause: insufficient-resources
      back_off: 10m
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: ims}, reply: {result: rejected}}
  - {call: POST /v1/sim/ues/$imsi/pdns, reply: {result: rejected}}

steps:
  - {call: POST /v1/ues/$imsi/bearers, body: {linked_ebi: $emergency, reference: 2}}
  - {call: GET /v1/sim/ues/$imsi, reply: {t3396: [{apn: ims}, {apn: null}]}}
  - {call: POST /v1/ues/$imsi/bearers, body: {linked_ebi: 5, reference: 2}}
  - {call: GET /v1/sim/ues/$imsi, reply: {t3396: [{apn: ims}]}}
  - {call: GET /v1/sim/ues/$imsi, reply: {t3396: {not: [{apn: null}]}}}
  - {call: POST /v1/ues/$imsi/bearers, body: {linked_ebi: $ims, reference: 2}}
  - {call: GET /v1/sim/ues/$imsi, reply: {t3396: []}}

postamble:
  - state: 1
