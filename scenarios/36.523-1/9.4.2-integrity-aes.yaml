title: NAS integrity protection with AES
description: >-
  TS 36.523-1 9.4.2. Every UE has to support 128-EIA2, so one that lacks it fails.
tags: [36.523-1, emm, security]
strict: true
purposes:
  1: The UE takes 128-EIA2 into use, and protects and checks later messages with it.
  2: From then on the UE does not answer a message that has no integrity protection.
config:
  profile: ts-36.508
  attach: {release: false}

preamble:
  - state: 2
  - state: 1
  - {call: PATCH /v1/config, body: {security: {integrity: [eia2], always_authenticate: true}}}

steps:
  - operator: switch-on
  - {expect: attach-request, within: 5m}
  - expect: authentication-response
  - {expect: security-mode-command, fields: {eia: 2}}
  - purpose: 1
    steps:
      - {expect: security-mode-complete, security_header: ciphered-new, verified: true}
      - {expect: attach-complete, security_header: ciphered, verified: true}
      - {call: POST /v1/ues/$imsi/identify, body: {type: imsi}}
      - expect: identity-response
        security_header: ciphered
        verified: true
        fields: {identity: {imsi: $imsi}}
  - call: POST /v1/ues/$imsi/nas
    body: {message: {message: identity-request, identity_type: imei}, security_header: plain}
  - {purpose: 2, never: identity-response, within: 5s}

postamble:
  - state: 1
