title: A request for resources gets no answer
description: >-
  TS 36.523-1 10.7.4. T3480 is 8 s, and is judged within 10%.
tags: [36.523-1, esm, resources, timer]
strict: true
purposes:
  1: The UE repeats its request at each of the first four expiries of T3480.
  2: The UE gives up at the fifth.
requires:
  pc_ESM_MO_Bearer_Allocation: true
  pc_IP_PDN: true
  pc_S1_U_DataTransfer: true
  pc_NB_FDD: false
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 2
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: bearer-resource-allocation-request}, action: drop}

steps:
  - operator: allocate-resources
    with:
      linked_ebi: 5
      qos: {qci: 1, mbr_ul: 384 kbps, mbr_dl: 384 kbps, gbr_ul: 128 kbps, gbr_dl: 128 kbps}
      tft: [{protocol: 17, remote_port: 61010}]
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - expect: bearer-resource-allocation-request
    fields: {linked_ebi: 5}
    save: {pti: /fields/pti}
    within: 7s
  - &again
    purpose: 1
    expect: bearer-resource-allocation-request
    fields: {pti: $pti, linked_ebi: 5}
    after: 8s
  - *again
  - *again
  - *again
  - {purpose: 2, never: bearer-resource-allocation-request, within: 9s}

postamble:
  - state: 1
