title: A request for resources is answered with a new bearer
description: >-
  TS 36.523-1 10.7.1.
tags: [36.523-1, esm, dedicated-bearer, resources]
strict: true
purposes:
  1: The idle UE asks for service, and then for resources on its default bearer.
  2: The UE accepts the bearer that has its PTI.
requires:
  pc_ESM_MO_Bearer_Allocation: true
  pc_IP_PDN: true
  pc_S1_U_DataTransfer: true
  pc_NB_FDD: false
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 2

steps:
  - operator: allocate-resources
    with:
      linked_ebi: 5
      qos: {qci: 1, mbr_ul: 384 kbps, mbr_dl: 384 kbps, gbr_ul: 128 kbps, gbr_dl: 128 kbps}
      tft: [{protocol: 17, remote_port: 61010}]
  - purpose: 1
    steps:
      - expect: initial-ue-message
        fields: {rrc_cause: mo-data}
        requires: {pc_LAP: false}
      - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - purpose: 1
    expect: bearer-resource-allocation-request
    fields: {linked_ebi: 5}
    save: {pti: /fields/pti}
    within: 7s
  - expect: activate-dedicated-eps-bearer-context-request
    fields: {pti: $pti, linked_ebi: 5}
    save: {ebi: /fields/ebi}
  - {purpose: 2, expect: activate-dedicated-eps-bearer-context-accept, fields: {ebi: $ebi}}

postamble:
  - state: 1
