title: A default bearer that was asked for with no APN stops T3396 for no APN
description: >-
  TS 24.301 6.4.1.3 and 6.5.1.4.2. A UE that backs off makes no request without an APN, so only the
  virtual UE, which can be forced to, gets a default bearer for one.
tags: [esm, default-bearer, back-off]
strict: true
purposes:
  1: While T3396 runs for no APN, the UE makes no request without an APN.
  2: A default bearer for an APN that the UE gave leaves the timer running.
  3: A default bearer that was asked for with no APN stops it.
requires: {pc_Multiple_PDN: true}
config:
  apns: [{name: test, ipv4_pool: 198.18.0.0/24}]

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
  - operator: connect-pdn
  - {purpose: 1, never: pdn-connectivity-request, fields: {apn: null}, within: 5s}
  - {operator: connect-pdn, with: {apn: test, pdn_type: ipv4}}
  - expect: pdn-connectivity-request
    fields: {apn: test}
    save: {pti: /fields/pti}
    within: 8s
  - expect: activate-default-eps-bearer-context-request
    fields: {pti: $pti}
    save: {ebi: /fields/ebi}
  - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - operator: connect-pdn
  - {purpose: 2, never: pdn-connectivity-request, fields: {apn: null}, within: 5s}
  - purpose: 3
    only: virtual
    steps:
      - call: POST /v1/sim/ues/$imsi/pdns
        body: {pdn_type: ipv6, force: true}
        allow: [back-off-violated]
      - {expect: pdn-connectivity-request, fields: {apn: null, request_type: initial}, within: 8s}
      - expect: activate-default-eps-bearer-context-accept
      - {call: GET /v1/sim/ues/$imsi, reply: {t3396: []}}

postamble:
  - name: this stops T3396, which would outlast a switch-off
    call: POST /v1/ues/$imsi/detach
    body: {type: reattach-required}
    allow: [attach-request]
  - {optional: [{expect: attach-complete}], within: 10s}
  - state: 1
