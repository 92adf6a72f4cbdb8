title: In test mode the UE gets its IPv6 prefix, and is then silent
description: "TS 36.509 5.3.2.3: uplink data is allowed for the sole purpose of getting an address."
tags: [test-mode, address]
strict: true
purposes:
  1: The UE gets its IPv6 prefix from a router advertisement.
  2: After that the UE sends nothing.
requires: {mmemu_Test_Mode: true, pc_IPv6: true}
config: {profile: ts-36.508}
virtual_ue: {pdn_type: ipv6}

preamble:
  - state: 1

steps:
  - {state: 3a, mode: a}
  - expect: activate-test-mode-complete
  - {expect: attach-accept, fields: {esm: {address: {interface_id: "*"}}}}
  - wait: 10s
  - {purpose: 1, call: GET /v1/sim/ues/$imsi, reply: {bearers: [{ebi: 5, ipv6: "fd00:64:*"}]}}
  - {call: GET /v1/ues/$imsi/bearers/5, save: {packets: /uplink/packets}}
  - purpose: 2
    steps:
      - call: POST /v1/ues/$imsi/ping
        body: {ipv6: true}
        reply: {result: timeout, sent: 1, received: 0}
      - {call: GET /v1/ues/$imsi/bearers/5, reply: {uplink: {packets: $packets}}}

postamble:
  - state: 1
