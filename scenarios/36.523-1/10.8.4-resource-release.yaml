title: The UE gives the resources of a bearer back
description: >-
  TS 36.523-1 10.8.4.
tags: [36.523-1, esm, dedicated-bearer, resources]
strict: true
purposes:
  1: The UE asks to delete the filters of the bearer, with cause 36.
  2: The UE accepts the deactivation, and then no longer knows the bearer.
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

steps:
  - {operator: release-resources, with: {ebi: $ebi}}
  - purpose: 1
    expect: bearer-resource-modification-request
    fields: {linked_ebi: $ebi, cause: regular-deactivation, tft: {operation: delete-filters}}
    save: {pti: /fields/pti}
    within: 7s
  - expect: deactivate-eps-bearer-context-request
    fields: {ebi: $ebi, pti: $pti, cause: regular-deactivation}
  - {purpose: 2, expect: deactivate-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - call: POST /v1/ues/$imsi/nas
    body:
      message: {message: modify-eps-bearer-context-request, ebi: $ebi, pti: 0, qos: {qci: 5}}
  - purpose: 2
    expect: modify-eps-bearer-context-reject
    fields: {ebi: $ebi, cause: invalid-eps-bearer-identity}
    within: 8s

postamble:
  - state: 1
