title: The UE stores small data rate control, for exception data too
description: >-
  TS 24.301 6.4.1.3. These limits apply only after a change to N1 mode. A UE that does not ask for
  rate control is not given them, and the scenario is then skipped.
tags: [esm, default-bearer, rate-control]
strict: true
purposes:
  1: The UE stores both rates.
  2: The UE does not keep to them in S1 mode.
requires: {pc_IP_PDN: true}
config:
  apns:
    - pco: &rates
        small_data_rate: {unit: hour, messages: 8, exception_reports: true}
        small_data_exception_rate: {unit: day, messages: 3}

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
          esm: {one_of: [{pco: &given [{name: small-data-rate-control}]}, {epco: *given}]}
      - {purpose: 1, call: GET /v1/sim/ues/$imsi, reply: {bearers: [{pco: *rates}]}}
      - purpose: 2
        call: POST /v1/ues/$imsi/ping
        body: {count: 12}
        reply: {received: {one_of: [9, 10, 11, 12]}}

postamble:
  - state: 1
