title: The UE passes on the four link MTUs
description: >-
  TS 24.301 6.4.1.3. The virtual UE's document stands for its upper layer, which no MME can see.
tags: [esm, default-bearer, pco]
strict: true
only: virtual
purposes:
  1: The UE gives the IPv4, non-IP, Ethernet and unstructured MTUs to its upper layer.
config:
  apns:
    - pco: &mtus {ipv4_mtu: 1300, non_ip_mtu: 1200, ethernet_mtu: 1100, unstructured_mtu: 1000}

steps:
  - state: 3
  - expect: attach-accept
    fields:
      esm:
        pco:
          - {name: ipv4-link-mtu, mtu: 1300}
          - {name: non-ip-link-mtu, mtu: 1200}
          - {name: ethernet-payload-mtu, mtu: 1100}
          - {name: unstructured-link-mtu, mtu: 1000}
  - {purpose: 1, call: GET /v1/sim/ues/$imsi, reply: {bearers: [{pco: *mtus}]}}

postamble:
  - state: 1
