title: UE registration with test mode activation and the condition CombinedAttach
description: TS 36.508 table 4.5.2A.3-1, step 14a1.
tags: [emm, attach, combined, test-mode]
strict: true
purposes:
  1: The UE confirms test mode during a combined attach, and completes the attach.
requires: {mmemu_Test_Mode: true, pc_Combined_Attach: true}
config: {profile: ts-36.508}
virtual_ue: {attach_type: combined}

preamble:
  - state: 1

steps:
  - {state: 2a, mode: a}
  - {name: step 4, expect: attach-request, fields: {attach_type: combined}}
  - {name: step 9b, expect: activate-test-mode}
  - {name: step 9c, purpose: 1, expect: activate-test-mode-complete}
  - name: step 14a1
    expect: attach-accept
    fields: {result: combined, lai: {lac: 1}, ms_identity: {tmsi: "*"}}
  - {name: step 16, purpose: 1, expect: attach-complete}
  - {name: step 17, expect: ue-context-release-command}
  - {call: GET /v1/ues/$imsi, reply: {combined: true, test_mode: a}}
  - {call: GET /v1/sim/ues/$imsi, reply: {combined: true, test_mode: a}}

postamble:
  - state: 1
