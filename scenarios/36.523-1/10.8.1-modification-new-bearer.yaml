title: A request to change resources is answered with a new bearer
description: >-
  TS 36.523-1 10.8.1. A rule gives the PTI of the request to an activation by the network.
tags: [36.523-1, esm, dedicated-bearer, resources]
strict: true
purposes:
  1: The UE asks for the change, names the bearer, and gives no cause.
  2: The UE accepts the bearer that has its PTI.
requires:
  pc_ESM_MO_Bearer_Modification: true
  pc_ESM_UE_Modification_NW_TFT: true
  pc_IP_PDN: true
  pc_S1_U_DataTransfer: true
  pc_NB_FDD: false
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 3
  - {call: POST /v1/ues/$imsi/bearers, body: {reference: 1}, save: {ebi: /ebi}}
  - name: the MME leaves the answer to the steps
    call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: bearer-resource-modification-request}
      action: drop
      times: 1

steps:
  - operator: modify-resources
    with:
      ebi: $ebi
      tft: {operation: replace-filters, filters: [{id: 1, protocol: 17, remote_port: 61010}]}
  - purpose: 1
    expect: bearer-resource-modification-request
    fields: {linked_ebi: $ebi, cause: null}
    save: {pti: /fields/pti}
    within: 7s
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: activate-dedicated-eps-bearer-context-request}
      action: patch
      patch: {pti: $pti}
      times: 1
  - call: POST /v1/ues/$imsi/bearers
    body: {linked_ebi: 5, reference: 1, tft: [{protocol: 17, remote_port: 61010}]}
    save: {new: /ebi}
  - {expect: activate-dedicated-eps-bearer-context-request, fields: {pti: $pti}}
  - {purpose: 2, expect: activate-dedicated-eps-bearer-context-accept, fields: {ebi: $new}}

postamble:
  - state: 1
