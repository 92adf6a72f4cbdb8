title: In test mode the UE gets its address by DHCPv4, and is then silent
description: "TS 36.509 5.3.2.3: uplink data is allowed for the sole purpose of getting an address."
tags: [test-mode, address]
strict: true
purposes:
  1: The UE gets an IPv4 address by DHCPv4.
  2: After that the UE sends nothing.
requires: {mmemu_Test_Mode: true, mmemu_DHCPv4: true, pc_IPv4: true}
config: {profile: ts-36.508}
virtual_ue: {dhcp: true}

preamble:
  - state: 1

steps:
  - {state: 3a, mode: a}
  - expect: activate-test-mode-complete
  - {expect: attach-accept, fields: {esm: {address: {ipv4: 0.0.0.0}}}}
  - wait: 10s
  - {purpose: 1, call: GET /v1/sim/ues/$imsi, reply: {bearers: [{ebi: 5, ipv4: "10.*"}]}}
  - {call: GET /v1/ues/$imsi/bearers/5, save: {packets: /uplink/packets}}
  - purpose: 2
    steps:
      - {call: POST /v1/ues/$imsi/ping, reply: {result: timeout, sent: 1, received: 0}}
      - {call: GET /v1/ues/$imsi/bearers/5, reply: {uplink: {packets: $packets}}}

postamble:
  - state: 1
