title: AUTHENTICATION REJECT after an attach by GUTI
description: >-
  TS 36.523-1 9.1.2.3. The network rejects the UE's answer to its challenge. The UE then holds its
  USIM invalid until it is switched off, and has no identity or keys left.
tags: [36.523-1, emm, security]
strict: true
purposes:
  1: After the reject the UE does not attach again.
  2: It answers no paging, by S-TMSI or by IMSI.
  3: Switched off and on, it attaches by its IMSI, without protection.
requires: {mmemu_Stored_Context: true}
config: {profile: ts-36.508}
virtual_ue: {retries: true}

preamble:
  - state: 1
  - state: 2
  - {call: GET /v1/ues/$imsi, save: {guti: /guti}}
  - state: 1

steps:
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: authentication-response}, action: reject, times: 1}
  - {name: step 1, operator: switch-on}
  - {name: step 2, expect: attach-request, fields: {identity: {guti: $guti}}, verified: true, within: 5m}
  - {name: step 3, expect: authentication-request}
  - {name: step 4, expect: authentication-response}
  - {name: step 5, expect: authentication-reject}
  - {name: step 6, expect: ue-context-release-complete}
  - {name: step 7, purpose: 1, never: attach-request, within: 30s}
  - purpose: 2
    steps:
      - {name: step 8, call: POST /v1/ues/$imsi/page, body: {force: true}}
      - {never: initial-ue-message, within: 3s}
      - {name: step 9, call: POST /v1/ues/$imsi/page, body: {by_imsi: true}}
      - {never: initial-ue-message, within: 3s}
  - {name: step 10, state: 1}
  - {name: step 11, operator: switch-on}
  - name: step 12
    purpose: 3
    expect: attach-request
    security_header: plain
    fields: {identity: {imsi: $imsi}, ksi: 7, last_visited_tai: null}
    within: 5m
  - {name: steps 13 to 24, expect: attach-complete}

postamble:
  - state: 1
