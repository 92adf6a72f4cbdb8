title: The UE keeps to APN rate control, for exception data too
description: >-
  TS 24.301 6.4.1.3 and 6.3.9. The UE's uplink data are its answers to pings. A UE that does not ask
  for APN rate control is not given it, and the scenario is then skipped.
tags: [esm, default-bearer, rate-control, slow]
strict: true
purposes:
  1: The UE sends no more packets in a minute than the APN's rate allows.
  2: The UE sends exception data beyond that rate, and keeps to their own.
  3: The UE sends again in the next minute.
requires: {pc_IP_PDN: true}
config:
  apns:
    - pco:
        apn_rate: {unit: minute, messages: 8, exception_reports: true}
        apn_exception_rate: {unit: minute, messages: 1}

preamble:
  - state: 1
  - state: 3
  - {name: the UE answers pings, call: POST /v1/ues/$imsi/ping}
  - state: 1

steps:
  - state: 3
  - optional:
      - expect: attach-accept
        fields:
          esm: {one_of: [{pco: &given [{name: apn-rate-control}]}, {epco: *given}]}
      - purpose: 1
        call: POST /v1/ues/$imsi/ping
        body: {count: 10, patience: 1s}
        reply: {received: {one_of: [1, 2, 3, 4, 5, 6, 7, 8]}}
      - &count {call: GET /v1/ues/$imsi/bearers/5, save: {packets: /uplink/packets}}
      - purpose: 2
        requires: {pc_Additional_APN_RateControl: true, mmemu_Exception_Data: true}
        steps:
          - {operator: send-data, with: {exception: true, count: 3}}
          - {never: rate-control-exceeded, within: 5s}
          - {call: GET /v1/ues/$imsi/bearers/5, reply: {uplink: {packets: {not: $packets}}}}
      - {only: virtual, call: GET /v1/ues/$imsi/bearers/5, reply: {uplink: {packets: 9}}}
      - *count
      - wait: 66s
      - {call: POST /v1/ues/$imsi/ping, reply: {result: "*"}}
      - {purpose: 3, call: GET /v1/ues/$imsi/bearers/5, reply: {uplink: {packets: {not: $packets}}}}

postamble:
  - state: 1
