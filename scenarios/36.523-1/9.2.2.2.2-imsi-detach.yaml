title: The network detaches the UE from the CS domain
description: The UE need not send DETACH ACCEPT.
tags: [36.523-1, emm, detach, tau]
strict: true
purposes:
  1: The UE attaches to the CS domain again, by a combined update.
  2: It answers paging for the PS domain by its new GUTI.
requires: {pc_Combined_Attach: true}
config: {profile: ts-36.508}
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
  - {name: step 10, purpose: 2, call: POST /v1/ues/$imsi/page}

postamble:
  - state: 1
