title: In test mode the UE accepts any bearer
description: >-
  TS 36.509 5.3.2.3. The clause does not say that a UE must leave out the checks of a TFT, so only
  the virtual UE is given a bad one. Outside test mode it refuses that TFT: see tcid12-bad-tft.
tags: [test-mode, dedicated-bearer]
strict: true
purposes:
  1: The UE accepts a dedicated bearer that it has not asked for.
  2: The UE accepts one whose TFT creates no filter.
requires: {mmemu_Test_Mode: true, pc_AttachWithPDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 3a

steps:
  - {call: POST /v1/ues/$imsi/bearers, body: {reference: 1}, save: {ebi: /ebi}}
  - {purpose: 1, expect: activate-dedicated-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - {call: GET /v1/sim/ues/$imsi, reply: {bearers: [{ebi: $ebi, state: active}]}}
  - name: a TFT that creates no filter
    purpose: 2
    only: virtual
    steps:
      - {call: POST /v1/ues/$imsi/bearers, body: {reference: 2, tft: "20", force: true}}
      - expect: activate-dedicated-eps-bearer-context-accept

postamble:
  - state: 1
