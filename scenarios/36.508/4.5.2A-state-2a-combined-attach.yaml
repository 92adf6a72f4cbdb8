# TS 36.508 table 4.5.2A.3-1, step 14a1.
title: UE registration with test mode activation and the condition CombinedAttach
config: {profile: ts-36.508}
virtual_ue: {attach_type: combined}

preamble:
  - state: 1

steps:
  - {state: 2a, combined: always}
  - {name: step 4, expect: attach-request, fields: {attach_type: combined}}
  - {name: step 9b, expect: activate-test-mode}
  - {name: step 9c, expect: activate-test-mode-complete}
  - name: step 14a1
    expect: attach-accept
    fields: {result: combined, lai: {lac: 1}, ms_identity: {tmsi: "*"}}
  - {name: step 16, expect: attach-complete}
  - {name: step 17, expect: ue-context-release-command}
  - call: GET /v1/ues/$imsi
    reply: {ecm_state: idle, combined: true, test_mode: "*"}

postamble:
  - state: 1
