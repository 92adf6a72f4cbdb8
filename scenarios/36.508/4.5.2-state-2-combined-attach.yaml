title: UE registration with the condition CombinedAttach
description: TS 36.508 table 4.5.2.3-1, step 14a1.
tags: [emm, attach, combined]
strict: true
purposes:
  1: The UE asks for a combined attach, and completes it when it is given an LAI and a TMSI.
requires: {pc_Combined_Attach: true, pc_AttachWithPDN: true}
config: {profile: ts-36.508}
virtual_ue: {attach_type: combined}

preamble:
  - state: 1

steps:
  - state: 2
  - {name: step 4, purpose: 1, expect: attach-request, fields: {attach_type: combined}}
  - {name: step 6, expect: authentication-response}
  - {name: step 8, expect: security-mode-complete}
  - optional:
      - {name: step 9a1, expect: esm-information-request}
      - {name: step 9a2, expect: esm-information-response}
  - name: step 14a1
    expect: attach-accept
    fields:
      result: combined
      lai: {lac: 1}
      ms_identity: {tmsi: "*"}
      esm: {message: activate-default-eps-bearer-context-request, ebi: 5}
  - name: step 16
    purpose: 1
    expect: attach-complete
    fields: {esm: {message: activate-default-eps-bearer-context-accept, ebi: 5}}
  - {name: step 17, expect: ue-context-release-command}
  - {call: GET /v1/ues/$imsi, reply: {emm_state: registered, combined: true}}

postamble:
  - state: 1
