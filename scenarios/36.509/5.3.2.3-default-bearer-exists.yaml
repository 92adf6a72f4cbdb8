title: Test mode once a default bearer exists
description: >-
  TS 36.509 5.3.2.3 leaves open what a UE does then, so no real UE can be judged. The MME sends
  nothing unless it is forced, and the virtual UE then obeys.
tags: [test-mode]
strict: true
only: virtual
purposes:
  1: The virtual UE enters test mode, keeps its default bearer, and is silent on it.
config: {profile: ts-36.508}

preamble:
  - state: 3

steps:
  - {call: POST /v1/ues/$imsi/test-mode, status: 409, reply: {detail: "*attach.test_mode*"}}
  - {never: activate-test-mode, within: 1s}
  - {call: POST /v1/ues/$imsi/test-mode, body: {mode: a, force: true}}
  - expect: activate-test-mode
  - purpose: 1
    steps:
      - expect: activate-test-mode-complete
      - {call: GET /v1/sim/ues/$imsi, reply: {test_mode: a, bearers: [{ebi: 5, state: active}]}}
      - {call: POST /v1/ues/$imsi/ping, reply: {result: timeout, sent: 1, received: 0}}

postamble:
  - state: 1
