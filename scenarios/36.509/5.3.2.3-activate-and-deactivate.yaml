# TS 36.509 5.3.2.3 and 5.3.3.
title: Test mode is activated before the default bearer, and deactivated
config:
  profile: ts-36.508
  attach: {test_mode: b}

preamble:
  - state: 1

steps:
  - operator: switch-on
  - {expect: attach-request, within: 5m}
  - never: attach-accept
  - {expect: activate-test-mode, fields: {mode: b}}
  - {expect: activate-test-mode-complete, hex: 0f85, security_header: ciphered, verified: true}
  - expect: attach-complete
  - {call: GET /v1/sim/ues/$imsi, reply: {test_mode: b}}
  - call: DELETE /v1/ues/$imsi/test-mode
  - {expect: deactivate-test-mode, hex: 0f86}
  - {expect: deactivate-test-mode-complete, hex: 0f87}
  - {call: GET /v1/ues/$imsi, reply: {test_mode: null}}
  - {call: GET /v1/sim/ues/$imsi, reply: {test_mode: null}}

postamble:
  - state: 1
