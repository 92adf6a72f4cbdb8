title: The UE passes on the link MTUs
description: >-
  TS 24.301 6.4.1.3. No MME can see a UE's upper layer, so a real UE needs an AT port. The virtual
  UE asks for all four MTUs, and most modems only for that of IPv4.
tags: [esm, default-bearer, pco]
strict: true
purposes:
  1: The UE gives the link MTUs that it has asked for to its upper layer.
requires: {pc_IPv4_Link_MTU_Parameter: true, pc_IPv4: true, pc_AttachWithPDN: true, mmemu_ePCO: false}
config:
  apns:
    - pco: &mtus {ipv4_mtu: 1300, non_ip_mtu: 1200, ethernet_mtu: 1100, unstructured_mtu: 1000}

preamble:
  - state: 1

steps:
  - state: 3
  - one_of:
      - steps:
          - expect: attach-accept
            fields:
              esm:
                pco:
                  - &ipv4 {name: ipv4-link-mtu, mtu: 1300}
                  - {name: non-ip-link-mtu, mtu: 1200}
                  - {name: ethernet-payload-mtu, mtu: 1100}
                  - {name: unstructured-link-mtu, mtu: 1000}
          - {purpose: 1, call: GET /v1/sim/ues/$imsi, reply: {bearers: [{pco: *mtus}]}}
      - only: real
        steps:
          - {expect: attach-accept, fields: {esm: {pco: [*ipv4]}}}
          - {purpose: 1, call: GET /v1/sim/ues/$imsi, reply: {bearers: [{pco: {ipv4_mtu: 1300}}]}}

postamble:
  - state: 1
