title: The network asks for the IMEI and the IMEISV
description: >-
  TS 36.523-1 9.1.4.2. The suite compares the digits with those that the maker declares. Here any
  are taken from a real UE, and the report shows them.
tags: [36.523-1, emm]
strict: true
purposes:
  1: The UE gives its IMEI, ciphered.
  2: The UE gives its IMEISV, ciphered.
config: {profile: ts-36.508}
virtual_ue: {imeisv: "0010010012345601"}

preamble:
  - state: 1
  - state: 3

steps:
  - {name: step 1, call: POST /v1/ues/$imsi/identify, body: {type: imei}}
  - {name: step 2, purpose: 1, expect: identity-response, security_header: ciphered, fields: {identity: {imei: "*"}}}
  - {call: POST /v1/ues/$imsi/identify, body: {type: imeisv}}
  - {purpose: 2, expect: identity-response, security_header: ciphered, fields: {identity: {imeisv: "*"}}}
  - name: the digits are the device's own
    only: virtual
    call: POST /v1/ues/$imsi/identify
    body: {type: imei}
    reply: {identity: {imei: "001001001234560"}}

postamble:
  - state: 1
