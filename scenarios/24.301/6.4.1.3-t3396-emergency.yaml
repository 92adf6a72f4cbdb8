title: An emergency default bearer leaves T3396 for no APN running
description: TS 24.301 6.4.1.3 and 6.5.1.4.2.
tags: [esm, default-bearer, back-off, emergency]
strict: true
purposes:
  1: While T3396 runs for no APN, the UE still asks for an emergency connection.
  2: Its default bearer leaves the timer running.
requires: {pc_Multiple_PDN: true, pc_EPS_IMS_EmergencyCall: true}

preamble:
  - state: 3
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: pdn-connectivity-request}
      action: reject
      cause: insufficient-resources
      back_off: 10m
      times: 1
  - operator: connect-pdn
  - expect: pdn-connectivity-reject
  - wait: 1s

steps:
  - purpose: 1
    steps:
      - {operator: connect-pdn, with: {emergency: true}}
      - expect: pdn-connectivity-request
        fields: {apn: null, request_type: emergency}
        save: {pti: /fields/pti}
        within: 8s
      - expect: activate-default-eps-bearer-context-request
        fields: {pti: $pti}
        save: {ebi: /fields/ebi}
      - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - operator: connect-pdn
  - {purpose: 2, never: pdn-connectivity-request, fields: {apn: null}, within: 5s}
  - {purpose: 2, call: GET /v1/sim/ues/$imsi, reply: {t3396: [{apn: null}]}}

postamble:
  - name: this stops T3396, which would outlast a switch-off
    call: POST /v1/ues/$imsi/detach
    body: {type: reattach-required}
    allow: [attach-request]
  - {optional: [{expect: attach-complete}], within: 10s}
  - state: 1
