title: A combined attach is accepted for EPS only, with cause 2
description: >-
  TS 36.523-1 9.2.1.2.2. A voice-centric UE is left out: without IMS voice it leaves E-UTRAN at that
  cause (TS 24.301 5.5.1.3.4.3).
tags: [36.523-1, emm, attach]
strict: true
purposes:
  1: The UE completes the attach, and is registered for EPS.
  2: It holds its USIM invalid for the CS domain, so its next attach is for EPS only.
  3: Switched off and on, it asks for a combined attach again, with no LAI and no TMSI.
requires: {pc_Combined_Attach: true, pc_CS_PS_voice_centric: false, mmemu_Stored_Context: true}
config: {profile: ts-36.508}
virtual_ue: {attach_type: combined, retries: true}

preamble:
  - state: 1
  - state: 2
  - state: 1

steps:
  - {call: PATCH /v1/config, body: {attach: {combined: never}}}
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-accept}, action: patch, patch: {cause: 2}, times: 1}
  - {name: step 1, operator: switch-on}
  - {name: step 2, expect: attach-request, fields: {attach_type: combined, old_lai: "*", tmsi_status: null}, within: 5m}
  - {name: step 7, expect: attach-accept, fields: {result: eps-only, cause: 2}, save: {guti: /fields/guti}}
  - {name: step 8, purpose: 1, expect: attach-complete}
  - wait: 2s
  - {name: step 13, call: POST /v1/ues/$imsi/detach, body: {type: reattach-required}}
  - {name: step 14, purpose: 1, expect: detach-accept}
  - {name: step 15a, operator: attach, requires: {pc_Automatic_Re_Attach: false}}
  - name: step 16
    purpose: 2
    expect: attach-request
    verified: true
    fields: {attach_type: eps, identity: {guti: $guti}, old_lai: null}
  - {name: step 18, expect: attach-complete}
  - wait: 2s
  - {name: step 19a, state: 1}
  - {call: PATCH /v1/config, body: {attach: {combined: as-requested}}}
  - {name: step 20, operator: switch-on}
  - name: step 21
    purpose: 3
    expect: attach-request
    verified: true
    fields: {attach_type: combined, old_lai: null, tmsi_status: {valid_tmsi: false}}
    within: 5m
  - {name: step 22, expect: attach-accept, fields: {result: combined}}
  - {name: step 23, expect: attach-complete}

postamble:
  - state: 1
