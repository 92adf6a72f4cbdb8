# TS 36.509 5.3.2.3: what a UE does is unspecified then, so the MME sends nothing unless forced.
title: Test mode once a default bearer exists
config: {profile: ts-36.508}

preamble:
  - state: 3

steps:
  - call: POST /v1/ues/$imsi/test-mode
    status: 409
    reply: {detail: "*attach.test_mode*"}
  - {never: activate-test-mode, within: 1s}
  - name: the virtual UE chooses to obey
    only: virtual
    steps:
      - call: POST /v1/ues/$imsi/test-mode
        body: {mode: a, force: true}
      - expect: activate-test-mode
      - expect: activate-test-mode-complete

postamble:
  - state: 1
