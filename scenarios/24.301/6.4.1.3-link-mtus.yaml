# TS 24.301 6.4.1.3. The virtual UE's document stands for its upper layer.
title: The UE passes on the four link MTUs
only: virtual
config:
  apns:
    - name: internet
      pco: &mtus {ipv4_mtu: 1300, non_ip_mtu: 1200, ethernet_mtu: 1100, unstructured_mtu: 1000}

steps:
  - operator: switch-on
  - expect: attach-accept
    fields:
      esm:
        pco:
          - {name: ipv4-link-mtu, mtu: 1300}
          - {name: non-ip-link-mtu, mtu: 1200}
          - {name: ethernet-payload-mtu, mtu: 1100}
          - {name: unstructured-link-mtu, mtu: 1000}
  - {call: GET /v1/sim/ues/$imsi, reply: {bearers: [{pco: *mtus}]}}

postamble:
  - state: 1
