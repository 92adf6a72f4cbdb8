title: Test mode is activated before the default bearer, and deactivated
description: TS 36.509 5.3.2.3 and 5.3.3.
tags: [test-mode]
strict: true
purposes:
  1: The UE confirms the activation, and is then silent on its default bearer.
  2: The UE confirms the deactivation.
  3: The UE has then left test mode.
requires: {mmemu_Test_Mode: true, pc_AttachWithPDN: true, pc_IP_PDN: true}
config: {profile: ts-36.508}

preamble:
  - state: 1

steps:
  - {state: 3a, mode: b}
  - never: attach-accept
  - {expect: activate-test-mode, fields: {mode: b}}
  - {purpose: 1, expect: activate-test-mode-complete, hex: 0f85, security_header: ciphered}
  - expect: attach-complete
  - {call: GET /v1/sim/ues/$imsi, reply: {test_mode: b}}
  - {purpose: 1, call: POST /v1/ues/$imsi/ping, reply: {result: timeout, sent: 1, received: 0}}
  - call: DELETE /v1/ues/$imsi/test-mode
  - {expect: deactivate-test-mode, hex: 0f86}
  - {purpose: 2, expect: deactivate-test-mode-complete, hex: 0f87}
  - {call: GET /v1/ues/$imsi, reply: {test_mode: null}}
  - {purpose: 3, call: GET /v1/sim/ues/$imsi, reply: {test_mode: null}}

postamble:
  - state: 1
