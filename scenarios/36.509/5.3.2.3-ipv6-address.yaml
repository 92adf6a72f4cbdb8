# TS 36.509 5.3.2.3: uplink data is allowed for the sole purpose of getting an address.
title: In test mode the UE gets its IPv6 prefix, and is then silent
only: virtual
config:
  profile: ts-36.508
  attach: {test_mode: a}
virtual_ue: {pdn_type: ipv6}

steps:
  - operator: switch-on
  - expect: activate-test-mode-complete
  - {expect: attach-accept, fields: {esm: {address: {ipv4: null, interface_id: "*"}}}}
  - wait: 5s
  - call: GET /v1/sim/ues/$imsi
    reply: {test_mode: a, bearers: [{ebi: 5, ipv6: "fd00:64:*"}]}
    save: {packets: /bearers/0/uplink/packets}
  - call: POST /v1/ues/$imsi/ping
    reply: {result: timeout, received: 0}
  - call: GET /v1/sim/ues/$imsi
    reply: {bearers: [{ebi: 5, uplink: {packets: $packets}}]}

postamble:
  - state: 1
