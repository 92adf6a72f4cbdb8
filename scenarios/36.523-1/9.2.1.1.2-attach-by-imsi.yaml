title: An attach by IMSI, which brings a new GUTI
description: >-
  TS 36.523-1 9.2.1.1.2. Paging by IMSI tells the UE that the network has lost its context.
tags: [36.523-1, emm, attach]
strict: true
purposes:
  1: Paged by its IMSI, the UE attaches by its IMSI, without protection.
  2: It uses the GUTI of that attach from then on.
requires: {pc_Attach: true}
config: {profile: ts-36.508, iot: {psm: false, edrx: false}}

preamble:
  - state: 1
  - state: 2
  - wait: 1s

steps:
  - {name: step 1, call: POST /v1/ues/$imsi/page, body: {by_imsi: true}}
  - {name: step 1a, operator: attach, requires: {pc_Automatic_EPS_Re_Attach: false}}
  - name: step 2
    purpose: 1
    expect: attach-request
    security_header: plain
    fields: {attach_type: eps, identity: {imsi: $imsi}, ksi: 7, last_visited_tai: null}
  - {name: step 7, expect: attach-accept, save: {guti: /fields/guti}}
  - {name: step 8, expect: attach-complete}
  - wait: 2s
  - {name: step 9, operator: detach, allow: [pdn-disconnect-request]}
  - {name: step 10, purpose: 2, expect: detach-request, fields: {switch_off: false, identity: {guti: $guti}}, within: 14s}
  - {name: step 11, expect: detach-accept}
  - {name: step 12, expect: ue-context-release-complete}

postamble:
  - state: 1
