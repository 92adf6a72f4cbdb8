# TS 36.509 5.4.2, 5.4.4 and 5.4.5.
title: Test loop mode B returns IP packets after its delay
config: {profile: ts-36.508}

preamble:
  - {state: 3a, mode: b}

steps:
  - call: POST /v1/ues/$imsi/test-loop
    body: {mode: b, delay: 2s}
  - {expect: close-ue-test-loop, hex: 0f800102}
  - expect: close-ue-test-loop-complete
  - name: nothing comes back at once
    call: POST /v1/ues/$imsi/data
    body: {hex: aa, destination_port: 7, patience: 500ms}
    reply: {result: timeout}
  - wait: 2s
  - call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, destination_port: 7}
    reply: {looped: true, data: "*c0ffee"}
  - call: DELETE /v1/ues/$imsi/test-loop
  - expect: open-ue-test-loop-complete

postamble:
  - state: 1
