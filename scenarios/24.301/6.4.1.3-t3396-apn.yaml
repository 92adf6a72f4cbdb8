title: A default bearer stops T3396 for the APN that the UE gave, and for no other
description: >-
  TS 24.301 6.4.1.3 and 6.5.1.4.2. A UE that backs off makes no request for the APN, so only the
  virtual UE, which can be forced to, gets a default bearer for it.
tags: [esm, default-bearer, back-off]
strict: true
purposes:
  1: While T3396 runs for an APN, the UE does not ask for that APN.
  2: A default bearer for another APN leaves the timer running.
  3: A default bearer for the APN stops it.
requires: {pc_Multiple_PDN: true}
config:
  apns:
    - {name: test, ipv4_pool: 198.18.0.0/24, ipv6_pool: "fd00:7e57::/48"}
    - {name: other, ipv4_pool: 198.18.1.0/24}

preamble:
  - state: 3
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: pdn-connectivity-request}
      action: reject
      cause: insufficient-resources
      back_off: 10m
      times: 1
  - &ask {operator: connect-pdn, with: {apn: test, pdn_type: ipv6}}
  - expect: pdn-connectivity-reject
  - wait: 1s

steps:
  - *ask
  - {purpose: 1, never: pdn-connectivity-request, fields: {apn: test}, within: 5s}
  - {operator: connect-pdn, with: {apn: other, pdn_type: ipv4}}
  - expect: pdn-connectivity-request
    fields: {apn: other}
    save: {pti: /fields/pti}
    within: 8s
  - expect: activate-default-eps-bearer-context-request
    fields: {pti: $pti}
    save: {ebi: /fields/ebi}
  - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - *ask
  - {purpose: 2, never: pdn-connectivity-request, fields: {apn: test}, within: 5s}
  - purpose: 3
    only: virtual
    steps:
      - call: POST /v1/sim/ues/$imsi/pdns
        body: {apn: test, force: true}
        allow: [back-off-violated]
      - {expect: pdn-connectivity-request, fields: {apn: test}, within: 8s}
      - expect: activate-default-eps-bearer-context-accept
      - {call: GET /v1/sim/ues/$imsi, reply: {t3396: []}}
      - *ask
      - {expect: pdn-connectivity-request, fields: {apn: test}, within: 8s}
      - expect: activate-default-eps-bearer-context-accept

postamble:
  - name: this stops T3396, which would outlast a switch-off
    call: POST /v1/ues/$imsi/detach
    body: {type: reattach-required}
    allow: [attach-request]
  - {optional: [{expect: attach-complete}], within: 10s}
  - state: 1
