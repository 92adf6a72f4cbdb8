title: Test loop mode B returns IP packets after its delay
description: TS 36.509 5.4.2, 5.4.4 and 5.4.5. The delay holds only for the first packet.
tags: [test-mode, loop, timer]
strict: true
purposes:
  1: The first packet comes back after the delay, within 10%.
  2: A packet comes back on the bearer that the uplink filters choose.
  3: Nothing comes back once the loop is open.
requires: {mmemu_Test_Mode: true, pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - {state: 3a, mode: b}
  - call: POST /v1/ues/$imsi/bearers
    body: {qos: {qci: 7}, tft: [{protocol: 6, remote_port: 9}]}
    save: {dedicated: /ebi}

steps:
  - {call: POST /v1/ues/$imsi/test-loop, body: {mode: b, delay: 4s}}
  - {expect: close-ue-test-loop, hex: 0f800104}
  - expect: close-ue-test-loop-complete
  - purpose: 1
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, destination_port: 7}
    reply: {looped: true, data: "*c0ffee"}
    after: 4s
    tolerance: 10%
  - purpose: 2
    call: POST /v1/ues/$imsi/data
    body: {hex: decade, destination_port: 7, ebi: $dedicated, patience: 2s}
    reply: {looped: true, uplink_ebi: 5, data: "*decade"}
  - call: DELETE /v1/ues/$imsi/test-loop
  - expect: open-ue-test-loop-complete
  - purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, destination_port: 7, await_reply: true}
    reply: {result: timeout, received: 0}

postamble:
  - state: 1
