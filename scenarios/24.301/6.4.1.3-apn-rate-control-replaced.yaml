# TS 24.301 6.4.1.3: the values belong to the APN, so a second connection changes them for both.
title: Newer APN rate control parameters replace those stored for the APN
only: virtual
config:
  apns:
    - name: internet
      pco:
        apn_rate: {unit: hour, messages: 100, exception_reports: true}
        apn_exception_rate: {unit: hour, messages: 10}

preamble:
  - state: 3
  - call: GET /v1/sim/ues/$imsi
    reply: {bearers: [{ebi: 5, pco: {apn_rate: {messages: 100}}}]}

steps:
  - call: PATCH /v1/config
    body:
      apns:
        - name: internet
          pco: &newer
            apn_rate: {unit: day, messages: 5, exception_reports: true}
            apn_exception_rate: {unit: week, messages: 2}
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: internet, pdn_type: ipv6}}
  - call: GET /v1/sim/ues/$imsi
    reply: {bearers: [{ebi: 5, pco: *newer}, {ebi: 6, pco: *newer}]}

postamble:
  - state: 1
