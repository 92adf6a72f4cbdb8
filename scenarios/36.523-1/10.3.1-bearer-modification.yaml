title: The network changes the packet filters of a bearer
description: >-
  TS 36.523-1 10.3.1. Test loop B returns a packet on the bearer that the uplink filters choose. The
  suite attaches the UE once for each IP version; here both use one attach.
tags: [36.523-1, esm, dedicated-bearer, tft, loop]
strict: true
purposes:
  1: The UE accepts the modification.
  2: The UE routes uplink packets by the new filter.
requires: {mmemu_Test_Mode: true, pc_IP_PDN: true, pc_S1_U_DataTransfer: true, pc_NB_FDD: false}
config: {profile: ts-36.508, iot: {control_plane: false}}
virtual_ue: {pdn_type: ipv4v6}

preamble:
  - {state: 4, mode: b}
  - {call: POST /v1/ues/$imsi/bearers, body: {reference: 1}, save: {ebi: /ebi}}

steps:
  - requires: {pc_IPv4: true}
    steps:
      - name: the old filters leave this packet to the default bearer
        call: POST /v1/ues/$imsi/data
        body: &ipv4
          hex: c0ffee
          headers: {source: 192.0.2.1, destination: 198.51.100.1, destination_port: 60000}
        reply: {looped: true, uplink_ebi: 5}
      - call: PATCH /v1/ues/$imsi/bearers/$ebi
        body:
          qos: {qci: 1}
          tft:
            operation: replace-filters
            filters: [{id: 0, remote_address: 198.51.100.1/32, protocol: 17}]
      - {purpose: 1, expect: modify-eps-bearer-context-accept, fields: {ebi: $ebi}}
      - purpose: 2
        call: POST /v1/ues/$imsi/data
        body: *ipv4
        reply: {looped: true, uplink_ebi: $ebi}
  - requires: {pc_IPv6: true}
    steps:
      - name: the old filters leave this packet to the default bearer
        call: POST /v1/ues/$imsi/data
        body: &ipv6
          hex: c0ffee
          headers: {source: "2001:db8::1", destination: "2001:db8:8::1", destination_port: 60000}
        reply: {looped: true, uplink_ebi: 5}
      - call: PATCH /v1/ues/$imsi/bearers/$ebi
        body:
          qos: {qci: 1}
          tft:
            operation: replace-filters
            filters: [{id: 0, remote_address: "2001:db8:8::1/128", protocol: 17}]
      - {purpose: 1, expect: modify-eps-bearer-context-accept, fields: {ebi: $ebi}}
      - purpose: 2
        call: POST /v1/ues/$imsi/data
        body: *ipv6
        reply: {looped: true, uplink_ebi: $ebi}

postamble:
  - state: 1
