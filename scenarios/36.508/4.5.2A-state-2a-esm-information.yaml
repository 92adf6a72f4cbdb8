title: UE registration with ESM information and test mode activation
description: "TS 36.508 table 4.5.2A.3-1: test mode is activated after steps 9a1 and 9a2."
tags: [emm, esm, attach, test-mode]
strict: true
purposes:
  1: The UE gives its ESM information, then confirms test mode, and completes the attach.
requires: {mmemu_Test_Mode: true, mmemu_ESM_Information: true}
config: {profile: ts-36.508}
virtual_ue: {esm_information: true, apn: internet}

preamble:
  - state: 1

steps:
  - {state: 2a, mode: b}
  - {name: step 4, expect: attach-request, fields: {esm: {apn: null}}}
  - {name: step 8, expect: security-mode-complete}
  - never: activate-test-mode
  - {name: step 9a1, expect: esm-information-request}
  - {name: step 9a2, purpose: 1, expect: esm-information-response, security_header: ciphered}
  - {name: step 9b, expect: activate-test-mode, hex: 0f8401}
  - {name: step 9c, purpose: 1, expect: activate-test-mode-complete}
  - {name: step 14, expect: attach-accept}
  - {name: step 16, purpose: 1, expect: attach-complete}
  - {name: step 17, expect: ue-context-release-command}
  - {call: GET /v1/sim/ues/$imsi, reply: {test_mode: b}}

postamble:
  - state: 1
