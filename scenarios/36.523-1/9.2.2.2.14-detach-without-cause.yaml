title: The network detaches the UE, with "re-attach not required" and no cause
description: >-
  TS 36.523-1 9.2.2.2.14. The suite uses the cell of a visited PLMN. This runs in whichever PLMN the
  eNB has.
tags: [36.523-1, emm, detach, slow]
strict: true
purposes:
  1: The UE answers with DETACH ACCEPT, and attaches at the network's T3402.
  2: That attach is by its IMSI, without protection.
config: {profile: ts-36.508, timers: {t3402: 2m}}
virtual_ue: {retries: true}

preamble:
  - state: 1
  - state: 3

steps:
  - {name: step 1, call: POST /v1/ues/$imsi/detach, body: {type: reattach-not-required}}
  - {name: step 2, purpose: 1, expect: detach-accept, security_header: ciphered, save: {detached: /time}}
  - {name: step 3, expect: ue-context-release-complete}
  - {name: step 4, purpose: 1, expect: initial-ue-message, since: $detached, after: 2m}
  - purpose: 2
    expect: attach-request
    security_header: plain
    fields: {identity: {imsi: $imsi}, ksi: 7, last_visited_tai: null}
  - {name: steps 5 to 16, expect: attach-complete}

postamble:
  - state: 1
