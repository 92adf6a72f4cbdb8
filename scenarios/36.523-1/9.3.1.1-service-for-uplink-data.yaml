title: An idle UE asks for service when it has data to send
description: >-
  TS 36.523-1 9.3.1.1. Test loop B holds a packet for 5 s, and the UE is released meanwhile.
tags: [36.523-1, emm, service, loop]
strict: true
purposes:
  1: The UE asks for service, for mobile originating data.
  2: The UE sends the packet once it has its radio bearer.
requires: {mmemu_Test_Mode: true, pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - {state: 3a, mode: b}
  - {call: POST /v1/ues/$imsi/test-loop, body: {mode: b, delay: 5s}}

steps:
  - call: POST /v1/ues/$imsi/data?wait=false
    body: {hex: c0ffee, destination_port: 7, patience: 10s}
    save: {packet: /id}
  - wait: 1s
  - call: POST /v1/ues/$imsi/release
  - purpose: 1
    steps:
      - expect: initial-ue-message
        fields: {rrc_cause: mo-data}
        requires: {pc_LAP: false}
      - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - expect: initial-context-setup-response
  - {purpose: 2, call: GET /v1/procedures/$packet, reply: {looped: true, uplink_ebi: 5}}

postamble:
  - state: 1
