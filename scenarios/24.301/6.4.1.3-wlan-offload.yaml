title: The UE stores the WLAN offload indication of each PDN connection
description: >-
  TS 24.301 6.4.1.3 and 9.9.4.18. Nothing that a UE sends to an MME shows what it has stored,
  so a real UE needs an AT port.
tags: [esm, default-bearer]
strict: true
purposes:
  1: The UE stores the indication that came with each default bearer.
requires: {pc_E_UTRA_WLAN_offload: true, pc_Multiple_PDN: true, pc_AttachWithPDN: true}
config:
  apns:
    - wlan_offload: s1-mode
    - {name: test, ipv4_pool: 198.18.0.0/24, wlan_offload: iu-mode}

preamble:
  - state: 1

steps:
  - state: 3
  - {expect: attach-accept, fields: {esm: {wlan_offload: "*"}}}
  - {operator: connect-pdn, with: {apn: test, pdn_type: ipv4}}
  - {expect: pdn-connectivity-request, fields: {apn: test}, save: {pti: /fields/pti}, within: 8s}
  - expect: activate-default-eps-bearer-context-request
    fields: {pti: $pti}
    save: {ebi: /fields/ebi}
  - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - purpose: 1
    call: GET /v1/sim/ues/$imsi
    reply:
      bearers:
        - {ebi: 5, wlan_offload: {eutran: true, utran: false}}
        - {apn: test, wlan_offload: {eutran: false, utran: true}}

postamble:
  - state: 1
