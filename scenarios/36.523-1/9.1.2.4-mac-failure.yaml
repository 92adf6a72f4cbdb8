title: A challenge with a wrong MAC in AUTN
description: >-
  TS 36.523-1 9.1.2.4. The UE refuses the challenge, gives its IMSI, and then takes a genuine one.
  The preamble's reject leaves it without keys.
tags: [36.523-1, emm, security]
strict: true
purposes:
  1: The UE answers a wrong MAC with AUTHENTICATION FAILURE and cause 20.
  2: It answers the genuine challenge that follows with the right RES.
  3: It takes the keys of that challenge into use.
config: {profile: ts-36.508, security: {second_try: true}}

preamble:
  - state: 1
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-request}, action: reject, cause: illegal-me, times: 1}
  - {operator: switch-on, allow: [attach-request]}
  - {expect: attach-reject, within: 5m}
  - state: 1

steps:
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: authentication-request}, action: corrupt-mac, times: 1}
  - {name: step 1, operator: switch-on}
  - {name: step 2, expect: attach-request, security_header: plain, fields: {identity: {imsi: $imsi}}, within: 5m}
  - {name: step 3, expect: authentication-request}
  - {name: step 4, purpose: 1, expect: authentication-failure, security_header: plain, fields: {cause: mac-failure}}
  - {name: step 5, expect: identity-request}
  - {name: step 6, expect: identity-response, security_header: plain, fields: {identity: {imsi: $imsi}}}
  - {name: step 7, expect: authentication-request}
  - {name: step 8, purpose: 2, expect: authentication-response, security_header: plain}
  - {name: "step 9, only after the right RES", purpose: 2, expect: security-mode-command}
  - {name: step 10, purpose: 3, expect: security-mode-complete, verified: true}
  - {name: step 13, expect: attach-complete}

postamble:
  - state: 1
