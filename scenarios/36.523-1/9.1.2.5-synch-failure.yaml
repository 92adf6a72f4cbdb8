title: A challenge with an SQN out of range
description: >-
  TS 36.523-1 9.1.2.5. The challenge has an SQN that the USIM has seen before, and the AMF that
  makes a test USIM of TS 34.108 refuse it. So it works with either kind of USIM. A subscriber that
  is part of a range keeps an entry of its own afterwards.
tags: [36.523-1, emm, security]
strict: true
purposes:
  1: The UE answers with AUTHENTICATION FAILURE, cause 21 and a genuine AUTS.
  2: It answers the challenge after the resynchronisation with the right RES.
config: {profile: ts-36.508, security: {second_try: true}}

preamble:
  - state: 1
  - {call: GET /v1/subscribers/$imsi, save: {old_sqn: /sqn, amf: /amf}}
  - state: 2
  - state: 1
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-request}, action: reject, cause: illegal-me, times: 1}
  - {operator: switch-on, allow: [attach-request]}
  - {expect: attach-reject, within: 5m}
  - state: 1

steps:
  - {call: PATCH /v1/subscribers/$imsi, body: {sqn: $old_sqn, amf: ffff}}
  - {name: step 1, operator: switch-on}
  - {name: step 2, expect: attach-request, security_header: plain, fields: {identity: {imsi: $imsi}}, within: 5m}
  - {name: step 3, expect: authentication-request}
  - name: step 4
    purpose: 1
    expect: authentication-failure
    security_header: plain
    fields: {cause: synch-failure, auts: "*"}
  - {name: "step 5, only after a genuine AUTS", purpose: 1, expect: identity-request}
  - {name: step 6, expect: identity-response, security_header: plain, fields: {identity: {imsi: $imsi}}}
  - {name: step 7, expect: authentication-request}
  - {name: step 8, purpose: 2, expect: authentication-response, security_header: plain}
  - {name: "step 9, only after the right RES", purpose: 2, expect: security-mode-command}
  - {name: step 10, expect: security-mode-complete, verified: true}
  - {name: step 13, expect: attach-complete}

postamble:
  - {call: PATCH /v1/subscribers/$imsi, body: {amf: $amf}}
  - state: 1
