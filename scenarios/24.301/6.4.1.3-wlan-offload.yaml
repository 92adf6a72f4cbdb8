title: The UE stores the WLAN offload indication of each PDN connection
description: >-
  TS 24.301 6.4.1.3 and 9.9.4.18. Nothing that a UE sends to an MME shows what it has stored.
tags: [esm, default-bearer]
strict: true
only: virtual
purposes:
  1: The UE stores the indication that came with each default bearer.
config:
  apns:
    - wlan_offload: s1-mode
    - {name: test, ipv4_pool: 198.18.0.0/24, wlan_offload: iu-mode}

steps:
  - state: 3
  - {expect: attach-accept, fields: {esm: {wlan_offload: "*"}}}
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: test}}
  - {expect: pdn-connectivity-request, fields: {apn: test}, within: 5s}
  - expect: activate-default-eps-bearer-context-accept
  - purpose: 1
    call: GET /v1/sim/ues/$imsi
    reply:
      bearers:
        - {ebi: 5, wlan_offload: {eutran: true, utran: false}}
        - {apn: test, wlan_offload: {eutran: false, utran: true}}

postamble:
  - state: 1
