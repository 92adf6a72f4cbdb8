# TS 24.301 6.4.1.3. These limits apply only after a change to N1 mode.
title: The UE stores small data rate control, for exception data too
only: virtual
config:
  apns:
    - name: internet
      pco: &rates
        small_data_rate: {unit: hour, messages: 1, exception_reports: true}
        small_data_exception_rate: {unit: day, messages: 3}

steps:
  - operator: switch-on
  - expect: attach-accept
    fields:
      esm: {pco: [{name: small-data-rate-control}, {name: small-data-exception-rate-control}]}
  - {call: GET /v1/sim/ues/$imsi, reply: {bearers: [{pco: *rates}]}}
  - {name: no limit in S1 mode, call: POST /v1/sim/ues/$imsi/ping, body: {count: 2}}

postamble:
  - state: 1
