title: A request for resources is answered by modifying a bearer
description: >-
  TS 36.523-1 10.7.2. A rule gives the PTI of the request to a modification by the network.
tags: [36.523-1, esm, dedicated-bearer, resources]
strict: true
purposes:
  1: The idle UE asks for service, and then for resources on its default bearer.
  2: The UE accepts the modification that has its PTI.
requires:
  pc_ESM_MO_Bearer_Allocation: true
  pc_IP_PDN: true
  pc_S1_U_DataTransfer: true
  pc_NB_FDD: false
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 3
  - {call: POST /v1/ues/$imsi/bearers, body: {reference: 1}, save: {ebi: /ebi}}
  - state: 2
  - name: the MME leaves the answer to the steps
    call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: bearer-resource-allocation-request}
      action: drop
      times: 1

steps:
  - operator: allocate-resources
    with:
      linked_ebi: 5
      qos: {qci: 1, mbr_ul: 384 kbps, mbr_dl: 384 kbps, gbr_ul: 128 kbps, gbr_dl: 128 kbps}
      tft: [{protocol: 17, remote_port: 61010}]
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - purpose: 1
    expect: bearer-resource-allocation-request
    fields: {linked_ebi: 5}
    save: {pti: /fields/pti}
    within: 7s
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: modify-eps-bearer-context-request}
      action: patch
      patch: {pti: $pti}
      times: 1
  - call: PATCH /v1/ues/$imsi/bearers/$ebi
    body:
      qos: {qci: 1}
      tft: {operation: add-filters, filters: [{id: 2, protocol: 17, remote_port: 61010}]}
  - {expect: modify-eps-bearer-context-request, fields: {pti: $pti}}
  - {purpose: 2, expect: modify-eps-bearer-context-accept, fields: {ebi: $ebi}}

postamble:
  - state: 1
