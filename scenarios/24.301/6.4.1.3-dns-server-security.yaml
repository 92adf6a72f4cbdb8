# TS 24.301 6.4.1.3. The virtual UE's document stands for its upper layer.
title: The UE passes on DNS server security information
only: virtual
config:
  apns:
    - name: internet
      pco: &security
        dns_security:
          protocol: tls
          port: 853
          name: dns.example
          credential_type: spki-pin-set
          credential: c0ffee

steps:
  - operator: switch-on
  - {expect: attach-accept, fields: {esm: {pco: [{name: dns-server-security}]}}}
  - {call: GET /v1/sim/ues/$imsi, reply: {bearers: [{pco: *security}]}}

postamble:
  - state: 1
