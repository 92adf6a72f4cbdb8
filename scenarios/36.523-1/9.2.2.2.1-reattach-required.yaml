title: The network detaches the UE, with "re-attach required"
description: >-
  TS 36.523-1 9.2.2.2.1. The UE keeps its GUTI and its keys through this detach.
tags: [36.523-1, emm, detach]
strict: true
purposes:
  1: The UE answers with DETACH ACCEPT.
  2: It attaches again, with its GUTI and under its security context.
config: {profile: ts-36.508}

preamble:
  - state: 1
  - state: 3
  - {call: GET /v1/ues/$imsi, save: {guti: /guti, ksi: /security/ksi}}

steps:
  - {name: step 1, call: POST /v1/ues/$imsi/detach, body: {type: reattach-required}}
  - {name: step 2, purpose: 1, expect: detach-accept, security_header: ciphered}
  - {operator: attach, requires: {pc_Automatic_Re_Attach: false}}
  - name: step 4
    purpose: 2
    expect: attach-request
    verified: true
    fields: {identity: {guti: $guti}, ksi: $ksi, last_visited_tai: "*"}
  - {name: step 6, purpose: 2, expect: attach-complete}

postamble:
  - state: 1
