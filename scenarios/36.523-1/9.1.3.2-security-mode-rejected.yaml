title: A SECURITY MODE COMMAND that replays other capabilities
description: >-
  TS 36.523-1 9.1.3.2. The first command claims that the UE has only null algorithms. The preamble's
  reject leaves the UE without keys.
tags: [36.523-1, emm, security]
strict: true
purposes:
  1: The UE answers with SECURITY MODE REJECT and cause 23.
  2: It does not take that context into use, and answers without protection.
config: {profile: ts-36.508, security: {second_try: true, request_imeisv: true}}

preamble:
  - state: 1
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-request}, action: reject, cause: illegal-me, times: 1}
  - {operator: switch-on, allow: [attach-request]}
  - {expect: attach-reject, within: 5m}
  - state: 1

steps:
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: security-mode-command}
      action: patch
      patch: {replayed_capability: {eea: [0], eia: [0]}}
      times: 1
  - {name: step 1, operator: switch-on}
  - {name: step 2, expect: attach-request, security_header: plain, fields: {identity: {imsi: $imsi}}, within: 5m}
  - {name: step 4, expect: authentication-response, security_header: plain}
  - {name: step 5, expect: security-mode-command}
  - name: step 6
    purpose: 1
    expect: security-mode-reject
    security_header: plain
    fields: {cause: ue-security-capabilities-mismatch}
  - {name: step 7, expect: identity-request, security_header: plain}
  - {name: step 8, purpose: 2, expect: identity-response, security_header: plain, fields: {identity: {imsi: $imsi}}}
  - {name: step 9, expect: security-mode-command}
  - {name: step 10, expect: security-mode-complete, verified: true}
  - {name: step 12, expect: attach-complete}

postamble:
  - state: 1
