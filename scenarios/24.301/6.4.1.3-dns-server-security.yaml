title: The UE passes on DNS server security information
description: >-
  TS 24.301 6.4.1.3. The virtual UE's document stands for its upper layer, which no MME can see.
tags: [esm, default-bearer, pco]
strict: true
only: virtual
purposes:
  1: The UE gives the DNS server security information to its upper layer.
config:
  apns:
    - pco: &security
        dns_security:
          protocol: tls
          port: 853
          name: dns.example
          credential_type: spki-pin-set
          credential: c0ffee

steps:
  - state: 3
  - {expect: attach-accept, fields: {esm: {pco: [{name: dns-server-security}]}}}
  - {purpose: 1, call: GET /v1/sim/ues/$imsi, reply: {bearers: [{pco: *security}]}}

postamble:
  - state: 1
