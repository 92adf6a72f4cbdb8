title: The PTI ties a dedicated bearer to the UE's request for resources
description: >-
  TCID 12, by TS 24.301 6.4.2.3 and 7.3.1. The first request has the EBI that is given last.
tags: [esm, dedicated-bearer, pti]
strict: true
purposes:
  1: The UE refuses a dedicated bearer whose PTI is of no procedure, with cause 47.
  2: The UE accepts one that has the PTI of its request for resources, and ends that procedure.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config: {iot: {control_plane: false}}

preamble:
  - state: 3

steps:
  - call: POST /v1/ues/$imsi/nas
    body:
      message:
        message: activate-dedicated-eps-bearer-context-request
        ebi: 15
        pti: $unused_pti
        linked_ebi: 5
        qos: {qci: 5}
        tft: 21320f023011
  - purpose: 1
    expect: activate-dedicated-eps-bearer-context-reject
    fields: {ebi: 15, pti: {one_of: [0, $unused_pti]}, cause: pti-mismatch}
    within: 8s
  - purpose: 2
    requires: {pc_ESM_MO_Bearer_Allocation: true}
    steps:
      - operator: allocate-resources
        with: {linked_ebi: 5, qos: {qci: 7}, tft: [{protocol: 17, remote_port: 5060}]}
      - expect: bearer-resource-allocation-request
        fields: {linked_ebi: 5}
        save: {pti: /fields/pti}
        within: 8s
      - expect: activate-dedicated-eps-bearer-context-request
        fields: {pti: $pti, linked_ebi: 5}
        save: {ebi: /fields/ebi}
      - {expect: activate-dedicated-eps-bearer-context-accept, fields: {ebi: $ebi}}
      - name: T3480 would have expired by now
        never: bearer-resource-allocation-request
        within: 9s

postamble:
  - state: 1
