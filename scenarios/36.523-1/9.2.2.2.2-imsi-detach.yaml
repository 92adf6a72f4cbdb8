title: The network detaches the UE from the CS domain
description: >-
  TS 36.523-1 9.2.2.2.2. The UE need not send DETACH ACCEPT. The network refuses the call for which
  it pages, so that the UE stays on E-UTRAN.
tags: [36.523-1, emm, detach, tau, csfb, slow]
strict: true
purposes:
  1: The UE attaches to the CS domain again, by a combined update.
  2: If it has CS fallback, it answers paging for the CS domain by its new GUTI.
  3: It answers paging for the PS domain.
requires: {pc_Combined_Attach: true}
config:
  profile: ts-36.508
  cs_fallback: {accept: false, cause: cs-service-temporarily-not-available, t3442: 1m}
virtual_ue: {attach_type: combined}

preamble:
  - state: 1
  - state: 3
  - {call: GET /v1/ues/$imsi, save: {guti: /guti}}

steps:
  - {name: step 1, call: POST /v1/ues/$imsi/detach, body: {type: imsi}, reply: {result: {one_of: [success, aborted]}}}
  - name: step 3
    purpose: 1
    expect: tracking-area-update-request
    fields: {update_type: combined-with-imsi-attach, old_guti: $guti, last_visited_tai: "*"}
  - {name: step 6, expect: tracking-area-update-accept, fields: {result: combined, guti: "*"}}
  - {name: step 7, purpose: 1, expect: tracking-area-update-complete}
  - {name: step 8, call: POST /v1/ues/$imsi/release}
  - purpose: 2
    requires: {pc_CS_Fallback: true}
    steps:
      - {name: step 9, call: POST /v1/ues/$imsi/cs-page, body: {fall_back: false, patience: 5s}}
      - {name: step 9B, expect: extended-service-request, fields: {service_type: mt-csfb}, within: 5s}
      - {name: step 9C, expect: service-reject}
      - {name: step 9D, call: POST /v1/ues/$imsi/release, allow: [tracking-area-update-request]}
      - {name: step 9E, wait: 61s}
  - {name: step 10, purpose: 3, call: POST /v1/ues/$imsi/page}

postamble:
  - state: 1
