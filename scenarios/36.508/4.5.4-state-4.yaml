title: Loopback activation, state 3A to state 4
description: TS 36.508 4.5.4.
tags: [test-mode, loop]
strict: true
purposes:
  1: The UE confirms that its loop is closed, and then returns what it receives.
requires: {mmemu_Test_Mode: true, pc_AttachWithPDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - {state: 3a, mode: a}

steps:
  - state: 4
  - {expect: close-ue-test-loop, hex: 0f800000}
  - {purpose: 1, expect: close-ue-test-loop-complete, security_header: ciphered, verified: true}
  - {call: GET /v1/ues/$imsi, reply: {ecm_state: connected, test_mode: a, test_loop: a}}
  - purpose: 1
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, destination_port: 7}
    reply: {looped: true, data: "*c0ffee"}

postamble:
  - state: 1
