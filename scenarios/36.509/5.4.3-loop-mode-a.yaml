title: Test loop mode A returns each packet on its own bearer
description: >-
  TS 36.509 5.4.2, 5.4.3 and 5.4.5. The dedicated bearer's filter does not take the packet, so a UE
  in mode B would return it on the default bearer.
tags: [test-mode, loop]
strict: true
purposes:
  1: Each packet comes back on the bearer that it was sent on, whatever the uplink filters say.
  2: Nothing comes back once the loop is open.
requires: {mmemu_Test_Mode: true, pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - {state: 3a, mode: a}
  - call: POST /v1/ues/$imsi/bearers
    body: {qos: {qci: 7}, tft: [{protocol: 6, remote_port: 9}]}
    save: {dedicated: /ebi}

steps:
  - {call: POST /v1/ues/$imsi/test-loop, body: {mode: a}}
  - {expect: close-ue-test-loop, hex: 0f800000}
  - expect: close-ue-test-loop-complete
  - purpose: 1
    steps:
      - call: POST /v1/ues/$imsi/data
        body: {hex: c0ffee, destination_port: 7}
        reply: {looped: true, uplink_ebi: 5, data: "*c0ffee"}
      - call: POST /v1/ues/$imsi/data
        body: {hex: decade, destination_port: 7, ebi: $dedicated}
        reply: {looped: true, uplink_ebi: $dedicated, data: "*decade"}
  - call: DELETE /v1/ues/$imsi/test-loop
  - {expect: open-ue-test-loop, hex: 0f82}
  - expect: open-ue-test-loop-complete
  - purpose: 2
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, destination_port: 7, await_reply: true}
    reply: {result: timeout, received: 0}

postamble:
  - state: 1
