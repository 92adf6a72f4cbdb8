title: Newer APN rate control parameters replace those stored for the APN
description: >-
  TS 24.301 6.4.1.3: the values belong to the APN, so a second connection changes them for both.
tags: [esm, default-bearer, rate-control]
strict: true
purposes:
  1: On its first connection, the UE keeps to the lower rate that came with the second.
  2: The UE has stored both newer rates for both connections.
requires: {pc_APN_RateControl: true, pc_Multiple_PDN: true}
config:
  apns:
    - name: test
      ipv4_pool: 198.18.0.0/24
      ipv6_pool: fd00:7e57::/48
      pco:
        apn_rate: {unit: hour, messages: 100, exception_reports: true}
        apn_exception_rate: {unit: hour, messages: 10}

preamble:
  - state: 3
  - {operator: connect-pdn, with: {apn: test, pdn_type: ipv4}}
  - {expect: pdn-connectivity-request, fields: {apn: test}, save: {pti: /fields/pti}}
  - expect: activate-default-eps-bearer-context-request
    fields: {pti: $pti}
    save: {first: /fields/ebi}
  - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $first}}
  - {name: the UE answers pings, call: POST /v1/ues/$imsi/ping, body: {ebi: $first}}
  - call: GET /v1/sim/ues/$imsi
    reply: {bearers: [{ebi: $first, pco: {apn_rate: {messages: 100}}}]}

steps:
  - call: PATCH /v1/config
    body:
      apns:
        - name: test
          pco: &newer
            apn_rate: {unit: day, messages: 3, exception_reports: true}
            apn_exception_rate: {unit: week, messages: 2}
  - {operator: connect-pdn, with: {apn: test, pdn_type: ipv6}}
  - {expect: pdn-connectivity-request, fields: {apn: test}, save: {pti: /fields/pti}, within: 8s}
  - expect: activate-default-eps-bearer-context-request
    fields: {pti: $pti}
    save: {second: /fields/ebi}
  - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $second}}
  - purpose: 2
    call: GET /v1/sim/ues/$imsi
    reply: {bearers: [{ebi: $first, pco: *newer}, {ebi: $second, pco: *newer}]}
  - purpose: 1
    call: POST /v1/ues/$imsi/ping
    body: {ebi: $first, count: 5, patience: 1s}
    reply: {result: "*", sent: 5, received: {one_of: [0, 1, 2, 3]}}

postamble:
  - state: 1
