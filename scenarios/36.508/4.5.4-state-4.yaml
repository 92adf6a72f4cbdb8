# TS 36.508 4.5.4.
title: Loopback activation, state 3A to state 4
config: {profile: ts-36.508}

preamble:
  - {state: 3a, mode: a}

steps:
  - state: 4
  - {expect: close-ue-test-loop, hex: 0f800000}
  - {expect: close-ue-test-loop-complete, security_header: ciphered, verified: true}
  - call: GET /v1/ues/$imsi
    reply: {ecm_state: connected, test_mode: a, test_loop: a}

postamble:
  - state: 1
