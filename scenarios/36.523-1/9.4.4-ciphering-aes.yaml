title: NAS ciphering with AES
description: >-
  TS 36.523-1 9.4.4. Every UE has to support 128-EEA2, so one that lacks it fails.
tags: [36.523-1, emm, security]
strict: true
purposes:
  1: The UE takes 128-EEA2 into use, and ciphers and deciphers later messages with it.
config:
  profile: ts-36.508
  attach: {release: false}

preamble:
  - state: 2
  - state: 1
  - {call: PATCH /v1/config, body: {security: {ciphering: [eea2], always_authenticate: true}}}

steps:
  - operator: switch-on
  - {expect: attach-request, within: 5m}
  - expect: authentication-response
  - {expect: security-mode-command, fields: {eea: 2}}
  - purpose: 1
    steps:
      - {expect: security-mode-complete, security_header: ciphered-new, verified: true}
      - {expect: attach-complete, security_header: ciphered, verified: true}
      - {call: POST /v1/ues/$imsi/identify, body: {type: imsi}}
      - expect: identity-response
        security_header: ciphered
        verified: true
        fields: {identity: {imsi: $imsi}}

postamble:
  - state: 1
