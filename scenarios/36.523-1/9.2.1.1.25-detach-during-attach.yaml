title: The user detaches while an attach is under way
description: >-
  TS 36.523-1 9.2.1.1.25. The ATTACH ACCEPT is never sent. The UE has to be told to detach before
  its T3410 of 15 s ends.
tags: [36.523-1, emm, attach, detach]
strict: true
purposes:
  1: The UE gives the attach up, and sends a DETACH REQUEST.
  2: It then answers no paging.
requires: {mmemu_Stored_Context: true}
config: {profile: ts-36.508}

preamble:
  - state: 1
  - state: 2
  - {call: GET /v1/ues/$imsi, save: {guti: /guti}}
  - state: 1

steps:
  - {name: step 7, call: POST /v1/rules, body: {match: {imsi: $imsi, message: attach-accept}, action: drop}}
  - {name: step 1, operator: switch-on, await: false}
  - {name: step 2, expect: attach-request, within: 5m}
  - {name: step 6, expect: security-mode-complete}
  - optional:
      - expect: esm-information-request
      - expect: esm-information-response
  - {name: step 7A, operator: detach, await: false}
  - name: step 8
    purpose: 1
    expect: detach-request
    security_header: ciphered
    fields: {switch_off: false, detach_type: {one_of: [eps, combined]}, identity: {guti: $guti}}
    within: 14s
  - {name: step 9, expect: detach-accept}
  - expect: ue-context-release-complete
  - wait: 1s
  - {name: step 10, call: POST /v1/ues/$imsi/page, body: {force: true}}
  - {purpose: 2, never: initial-ue-message, within: 3s}

postamble:
  - state: 1
