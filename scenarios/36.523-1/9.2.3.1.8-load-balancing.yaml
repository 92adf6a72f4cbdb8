title: A release with "load balancing TAU required"
description: >-
  TS 36.523-1 9.2.3.1.8. The eNB has to pass that S1AP cause on in its RRC release. If it does not,
  the UE fails through no fault of its own.
tags: [36.523-1, emm, tau]
strict: true
purposes:
  1: The UE updates its tracking area.
config: {profile: ts-36.508}
virtual_ue: {retries: true}

preamble:
  - state: 1
  - state: 3

steps:
  - {name: step 1, call: POST /v1/ues/$imsi/release, body: {cause: load-balancing-tau-required}}
  - name: step 2
    purpose: 1
    expect: tracking-area-update-request
    verified: true
    fields: {update_type: {one_of: [ta, combined]}}
    within: 10s
  - {name: step 3, expect: tracking-area-update-accept, fields: {guti: "*"}}
  - {name: step 4, expect: tracking-area-update-complete}

postamble:
  - state: 1
