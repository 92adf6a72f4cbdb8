# TS 36.509 5.4.2, 5.4.3 and 5.4.5.
title: Test loop mode A returns each packet on its own bearer
config: {profile: ts-36.508}

preamble:
  - {state: 3a, mode: a}

steps:
  - call: POST /v1/ues/$imsi/test-loop
    body: {mode: a}
  - {expect: close-ue-test-loop, hex: 0f800000}
  - expect: close-ue-test-loop-complete
  - call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, destination_port: 7}
    reply: {looped: true, uplink_ebi: 5, data: "*c0ffee"}
  - call: DELETE /v1/ues/$imsi/test-loop
  - {expect: open-ue-test-loop, hex: 0f82}
  - expect: open-ue-test-loop-complete
  - name: nothing comes back through an open loop
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, destination_port: 7, await_reply: true}
    reply: {result: timeout, received: 0}

postamble:
  - state: 1
