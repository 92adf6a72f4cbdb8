title: The USIM is taken out of a UE that is on
description: >-
  TS 36.523-1 9.2.2.1.2. The UE may call its detach a switch-off or a normal one.
tags: [36.523-1, emm, detach]
strict: true
purposes:
  1: The UE sends a DETACH REQUEST with its GUTI.
  2: It then answers no paging.
requires: {pc_USIM_Removal: true}
config: {profile: ts-36.508}

preamble:
  - state: 1
  - state: 2
  - {call: GET /v1/ues/$imsi, save: {guti: /guti}}

steps:
  - {name: step 1, operator: remove-usim, allow: [pdn-disconnect-request]}
  - name: step 2
    purpose: 1
    expect: detach-request
    verified: true
    fields: {detach_type: {one_of: [eps, combined]}, identity: {guti: $guti}}
  - expect: ue-context-release-complete
  - wait: 1s
  - {name: step 3, call: POST /v1/ues/$imsi/page, body: {force: true}}
  - {purpose: 2, never: initial-ue-message, within: 3s}

postamble:
  - {operator: insert-usim, allow: [attach-request]}
  - state: 2
  - state: 1
