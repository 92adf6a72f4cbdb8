title: Both sides detach at once
description: >-
  TS 36.523-1 9.2.2.1.7. The network's request says "re-attach required". Whether the UE then
  attaches is its own choice, which its maker declares.
tags: [36.523-1, emm, detach]
strict: true
purposes:
  1: The UE answers the network's request with DETACH ACCEPT.
  2: It attaches again, or stays detached, as declared.
config: {profile: ts-36.508}

preamble:
  - state: 1
  - state: 2
  - {call: GET /v1/ues/$imsi, save: {guti: /guti}}

steps:
  - name: step 3
    call: POST /v1/rules
    body: {match: {imsi: $imsi, message: detach-request, direction: uplink}, action: drop, times: 1}
  - {name: step 1, operator: detach, await: false, allow: [pdn-disconnect-request]}
  - name: step 2
    expect: detach-request
    fields: {switch_off: false, detach_type: {one_of: [eps, combined]}, identity: {guti: $guti}}
    within: 14s
  - name: step 4
    call: POST /v1/ues/$imsi/nas
    body: {security_header: ciphered, message: {message: detach-request, detach_type: reattach-required}}
  - {name: step 5, purpose: 1, expect: detach-accept, security_header: ciphered, within: 6s}
  - {name: step 6, call: POST /v1/ues/$imsi/release}
  - requires: {pc_Re_Attach_AfterDetachColl: true}
    steps:
      - {name: step 7a2, purpose: 2, expect: attach-request}
      - {name: steps 7a3 to 7a14, expect: attach-complete}
      - wait: 2s
      - {name: step 7a15, operator: detach, allow: [pdn-disconnect-request]}
      - {name: step 7a16, expect: detach-request, fields: {switch_off: false}}
      - {name: step 7a18, expect: ue-context-release-complete}
  - requires: {pc_Re_Attach_AfterDetachColl: false}
    steps:
      - {name: step 7b1, purpose: 2, never: attach-request, within: 30s}

postamble:
  - call: POST /v1/ues/$imsi/release
  - {name: so that the MME too holds it detached, call: POST /v1/ues/$imsi/page, body: {by_imsi: true}}
  - state: 1
