title: Uplink IPv6 packets take the bearer that the packet filters choose
description: >-
  TS 36.523-1 10.9.1, its run for IPv6. Test loop B returns each packet. The packets have the
  suite's numbers, and addresses that are reserved for documentation.
tags: [36.523-1, esm, tft, loop]
strict: true
purposes:
  1: Of two filters that fit, the one with the lower precedence value decides.
  2: A packet that fits one filter takes the bearer of that filter.
  3: A packet that fits none takes the default bearer, while that has no filter.
  4: Once the default bearer has a filter, a packet that fits none is discarded.
requires:
  pc_IPv6: true
  mmemu_Test_Mode: true
  pc_IP_PDN: true
  pc_S1_U_DataTransfer: true
  pc_NB_FDD: false
config: {profile: ts-36.508, iot: {control_plane: false}}
virtual_ue: {pdn_type: ipv6}

preamble:
  - {state: 4, mode: b}
  - call: POST /v1/ues/$imsi/bearers
    body:
      tft:
        - <<: &uplink {direction: uplink, remote_address: "2001:db8:8::/48"}
          id: 1
          precedence: 6
          protocol: 17
          local_port: 60001
          remote_port: 60350-60450
          tos: 168/252
    save: {first: /ebi}
  - call: POST /v1/ues/$imsi/bearers
    body:
      tft:
        - <<: *uplink
          id: 2
          precedence: 7
          protocol: 17
          local_port: 60000-60100
          remote_port: 60350
          tos: 168/252
        - {<<: *uplink, id: 3, precedence: 5, protocol: 50, spi: 260108288, tos: 160/252}
        - {<<: *uplink, id: 4, precedence: 2, tos: 176/252, flow_label: 5}
    save: {second: /ebi}

steps:
  - name: packet 1, which fits filters 1 and 2
    purpose: 1
    call: POST /v1/ues/$imsi/data
    body:
      hex: c0ffee
      headers: &udp
        source: "2001:db8::1"
        destination: "2001:db8:8::1"
        source_port: 60001
        destination_port: 60350
        tos: 169
        flow_label: 10
    reply: {looped: true, uplink_ebi: $first}
  - name: packet 2, to another network
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *udp, destination: "2001:db8:9::1"}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 3, of TCP
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *udp, protocol: 6}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 4, which fits only filter 2
    purpose: 2
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *udp, source_port: 60002}}
    reply: {looped: true, uplink_ebi: $second}
  - name: packet 5, from beyond the port range
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *udp, source_port: 60101}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 6, which fits only filter 1
    purpose: 2
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *udp, destination_port: 60351}}
    reply: {looped: true, uplink_ebi: $first}
  - name: packet 7, to beyond the port range
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *udp, destination_port: 60451}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 8, of another class
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *udp, tos: 233}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 9, which fits filter 3
    purpose: 2
    call: POST /v1/ues/$imsi/data
    body:
      hex: c0ffee
      headers: &esp
        source: "2001:db8::1"
        destination: "2001:db8:8::1"
        protocol: 50
        spi: 260108288
        tos: 162
    reply: {looped: true, uplink_ebi: $second}
  - name: packet 10, to another network
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *esp, destination: "2001:db8:9::1"}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 11, of TCP
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *esp, protocol: 6}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 12, with another SPI
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *esp, spi: 4178509824}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 13, of another class
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *esp, tos: 233}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 14, which fits filter 4
    purpose: 2
    call: POST /v1/ues/$imsi/data
    body:
      hex: c0ffee
      headers: &flow
        source: "2001:db8::1"
        destination: "2001:db8:8::1"
        protocol: 6
        tos: 179
        flow_label: 5
    reply: {looped: true, uplink_ebi: $second}
  - name: packet 15, to another network
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *flow, destination: "2001:db8:9::1"}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 16, of another class
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *flow, tos: 233}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 17, of another flow
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *flow, flow_label: 10}}
    reply: {looped: true, uplink_ebi: 5}
  - call: PATCH /v1/ues/$imsi/bearers/5
    body: {tft: {operation: create, filters: [{<<: *uplink, id: 5, precedence: 255}]}}
  - {expect: modify-eps-bearer-context-accept, fields: {ebi: 5}}
  - name: packet 18, which fits only filter 5
    purpose: 2
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *udp, protocol: 6, tos: 170}}
    reply: {looped: true, uplink_ebi: 5}
  - name: packet 19, which fits no filter
    purpose: 4
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *udp, destination: "2001:db8:9::1"}, patience: 5s}
    reply: {result: timeout, received: 0}

postamble:
  - state: 1
