# TS 36.509 5.3.2.3: uplink data is allowed for the sole purpose of getting an address.
title: In test mode the UE gets its address by DHCPv4, and is then silent
only: virtual
config:
  profile: ts-36.508
  attach: {test_mode: a}
virtual_ue: {dhcp: true}

steps:
  - operator: switch-on
  - expect: activate-test-mode-complete
  - {expect: attach-accept, fields: {esm: {address: {ipv4: 0.0.0.0}}}}
  - wait: 5s
  - call: GET /v1/sim/ues/$imsi
    reply: {test_mode: a, bearers: [{ebi: 5, ipv4: "10.*"}]}
    save: {packets: /bearers/0/uplink/packets}
  - call: POST /v1/ues/$imsi/ping
    reply: {result: timeout, received: 0}
  - call: GET /v1/sim/ues/$imsi
    reply: {bearers: [{ebi: 5, uplink: {packets: $packets}}]}

postamble:
  - state: 1
