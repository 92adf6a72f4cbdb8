# TS 36.508 table 4.5.2A.3-1: test mode is activated after steps 9a1 and 9a2.
title: UE registration with ESM information and test mode activation
only: virtual
config: {profile: ts-36.508}
virtual_ue: {esm_information: true, apn: internet}

steps:
  - {state: 2a, mode: b}
  - {name: step 8, expect: security-mode-complete}
  - never: activate-test-mode
  - {name: step 9a1, expect: esm-information-request}
  - {name: step 9a2, expect: esm-information-response, fields: {apn: internet}}
  - {name: step 9b, expect: activate-test-mode, hex: 0f8401}
  - {name: step 9c, expect: activate-test-mode-complete}
  - {name: step 14b, expect: attach-accept, fields: {result: eps-only}}
  - {name: step 16, expect: attach-complete}
  - {name: step 17, expect: ue-context-release-command}

postamble:
  - state: 1
