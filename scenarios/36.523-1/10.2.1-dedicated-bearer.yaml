title: An idle UE is paged and given a dedicated bearer
description: >-
  TS 36.523-1 10.2.1, with reference context 1. The suite sets the new radio bearer up together with
  the default one; here it follows in an E-RAB setup of its own.
tags: [36.523-1, esm, dedicated-bearer]
strict: true
purposes:
  1: The UE accepts the dedicated bearer.
  2: The bearer is active, so the UE accepts a modification of it.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true, pc_NB_FDD: false}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 2

steps:
  - {call: POST /v1/ues/$imsi/bearers, body: {linked_ebi: 5, reference: 1}, save: {ebi: /ebi}}
  - expect: paging
  - {expect: initial-ue-message, fields: {rrc_cause: mt-access}}
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - expect: activate-dedicated-eps-bearer-context-request
    fields: {ebi: $ebi, pti: 0, linked_ebi: 5, qos: {qci: 1}}
  - expect: RRCConnectionReconfiguration
  - {purpose: 1, expect: activate-dedicated-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - name: TS 36.508 6.4.2.6
    purpose: 2
    steps:
      - call: PATCH /v1/ues/$imsi/bearers/$ebi
      - {expect: modify-eps-bearer-context-accept, fields: {ebi: $ebi}}

postamble:
  - state: 1
