title: Uplink IPv4 packets take the bearer that the packet filters choose
description: >-
  TS 36.523-1 10.9.1, its run for IPv4. Test loop B returns each packet. The packets have the
  suite's numbers, and addresses that are reserved for documentation.
tags: [36.523-1, esm, tft, loop]
strict: true
purposes:
  1: Of two filters that fit, the one with the lower precedence value decides.
  2: A packet that fits one filter takes the bearer of that filter.
  3: A packet that fits none takes the default bearer, while that has no filter.
  4: Once the default bearer has a filter, a packet that fits none is discarded.
requires:
  pc_IPv4: true
  mmemu_Test_Mode: true
  pc_IP_PDN: true
  pc_S1_U_DataTransfer: true
  pc_NB_FDD: false
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - {state: 4, mode: b}
  - call: POST /v1/ues/$imsi/bearers
    body:
      tft:
        - <<: &uplink {direction: uplink, remote_address: 198.51.100.0/24}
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
    save: {second: /ebi}

steps:
  - name: packet 1, which fits filters 1 and 2
    purpose: 1
    call: POST /v1/ues/$imsi/data
    body:
      hex: c0ffee
      headers: &udp
        source: 192.0.2.1
        destination: 198.51.100.1
        source_port: 60001
        destination_port: 60350
        tos: 169
    reply: {looped: true, uplink_ebi: $first}
  - name: packet 2, to another network
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *udp, destination: 203.0.113.1}}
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
        source: 192.0.2.1
        destination: 198.51.100.1
        protocol: 50
        spi: 260108288
        tos: 162
    reply: {looped: true, uplink_ebi: $second}
  - name: packet 10, to another network
    purpose: 3
    call: POST /v1/ues/$imsi/data
    body: {hex: c0ffee, headers: {<<: *esp, destination: 203.0.113.1}}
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
    body: {hex: c0ffee, headers: {<<: *udp, destination: 203.0.113.1}, patience: 5s}
    reply: {result: timeout, received: 0}

postamble:
  - state: 1
