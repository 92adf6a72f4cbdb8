title: Security mode control, in an attach and with new keys
description: >-
  TS 36.523-1 9.1.3.1. The MME checks the NAS COUNT of every message. It ends the connection after
  step 15, because not every eNB can change its key on the fly, and pages the UE for the hundred
  rounds that follow.
tags: [36.523-1, emm, security]
strict: true
purposes:
  1: The UE takes the first context into use, gives its IMEISV, and protects what follows.
  2: With new keys it starts its NAS COUNT at zero, and protects what follows with those.
config: {profile: ts-36.508, security: {request_imeisv: true}}

preamble:
  - state: 1
  - state: 2
  - state: 1

steps:
  - {name: step 1, operator: switch-on}
  - {name: step 2, expect: attach-request, within: 5m}
  - {name: step 4, expect: authentication-response}
  - {name: step 5, expect: security-mode-command}
  - {name: step 6, purpose: 1, expect: security-mode-complete, verified: true, fields: {imeisv: "*"}}
  - {name: step 8, expect: attach-complete}
  - wait: 2s
  - {name: step 9, call: POST /v1/ues/$imsi/identify, body: {type: imsi}}
  - {name: step 10, purpose: 1, expect: identity-response, security_header: ciphered, fields: {identity: {imsi: $imsi}}}
  - {name: step 11, call: POST /v1/ues/$imsi/authenticate, body: {release: true}}
  - {name: step 12, expect: authentication-response, security_header: ciphered}
  - {name: step 14, expect: security-mode-command}
  - {name: step 15, purpose: 2, expect: security-mode-complete, verified: true, fields: {imeisv: "*"}}
  - purpose: 2
    repeat: 100
    steps:
      - {name: step 16, call: POST /v1/ues/$imsi/identify, body: {type: imsi}}
      - {name: step 17, expect: identity-response, security_header: ciphered, fields: {identity: {imsi: $imsi}}}

postamble:
  - state: 1
