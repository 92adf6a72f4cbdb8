title: The check that a dedicated bearer is active
description: TS 36.508 6.4.2.6, on reference dedicated context 1 of table 6.6.2-1.
tags: [esm, dedicated-bearer]
strict: true
purposes:
  1: The UE accepts a modification of a dedicated bearer that it has accepted.
requires: {pc_AttachWithPDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 3

steps:
  - {call: POST /v1/ues/$imsi/bearers, body: {reference: 1}, save: {ebi: /ebi}}
  - expect: activate-dedicated-eps-bearer-context-request
    fields:
      qos: {qci: 1, mbr_ul: 384 kbps, mbr_dl: 384 kbps, gbr_ul: 128 kbps, gbr_dl: 128 kbps}
      tft:
        operation: create
        filters:
          - {id: 0, direction: downlink, protocol: 17}
          - {id: 1, direction: uplink, protocol: 17}
  - {expect: activate-dedicated-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - call: PATCH /v1/ues/$imsi/bearers/$ebi
  - name: step 1
    expect: modify-eps-bearer-context-request
    fields: {ebi: $ebi, pti: 0, qos: {qci: 1}, tft: {operation: replace-filters}}
  - expect: e-rab-modify-request
  - expect: RRCConnectionReconfiguration
  - {name: step 2, expect: RRCConnectionReconfigurationComplete}
  - {name: step 3, purpose: 1, expect: modify-eps-bearer-context-accept, fields: {ebi: $ebi}}

postamble:
  - state: 1
