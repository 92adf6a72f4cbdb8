title: The UE ignores extended rates of 10 Gbps or less
description: >-
  TCID 12, by TS 24.301 9.9.4.30. Extended EPS QoS says 5 Gbps up and 12 Gbps down for the MBR, and
  10 Gbps both ways for the GBR. A real UE needs an AT port. EBI 12 is clear of its own connections.
tags: [esm, dedicated-bearer, extended-qos]
strict: true
purposes:
  1: The UE takes only the rate above 10 Gbps from Extended EPS QoS, and the others from EPS QoS.
requires: {pc_AttachWithPDN: true, pc_S1_U_DataTransfer: true, mmemu_DCNR: true}
config: {iot: {control_plane: false}}
virtual_ue: {dcnr: true}

preamble:
  - state: 3
  - {call: POST /v1/ues/$imsi/bearers, body: {ebi: 12, linked_ebi: 5, reference: 1}}

steps:
  - call: POST /v1/ues/$imsi/nas
    body:
      hex: c200c5 05 0d0168fe484800fa000000f60000 0621320f023011 5c0a 070005000c 07000a000a
  - {expect: activate-dedicated-eps-bearer-context-accept, fields: {ebi: 12, pti: 0}, within: 8s}
  - purpose: 1
    call: GET /v1/sim/ues/$imsi
    reply:
      bearers:
        - {ebi: 12, qos: {mbr_ul: 384 kbps, mbr_dl: 12 Gbps, gbr_ul: 128 kbps, gbr_dl: 128 kbps}}

postamble:
  - state: 1
