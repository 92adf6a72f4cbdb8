title: In test mode the UE sends no uplink data
description: "TS 36.509 5.3.2.3: the UE has its address, and no loop is closed."
tags: [test-mode]
strict: true
purposes:
  1: The UE answers no ping, and sends nothing by itself.
  2: The UE holds back what an application gives it to send.
requires: {mmemu_Test_Mode: true, pc_IP_PDN: true}
config: {profile: ts-36.508}

preamble:
  - state: 3a
  - {call: GET /v1/ues/$imsi/bearers/5, save: {packets: /uplink/packets}}

steps:
  - {purpose: 1, call: POST /v1/ues/$imsi/ping, reply: {result: timeout, sent: 1, received: 0}}
  - {purpose: 2, call: POST /v1/sim/ues/$imsi/ping, reply: {result: aborted, sent: 0}}
  - wait: 5s
  - {purpose: 1, call: GET /v1/ues/$imsi/bearers/5, reply: {uplink: {packets: $packets}}}
  - name: outside test mode it answers
    only: virtual
    steps:
      - call: DELETE /v1/ues/$imsi/test-mode
      - {call: POST /v1/ues/$imsi/ping, reply: {received: 1, looped: false}}

postamble:
  - state: 1
