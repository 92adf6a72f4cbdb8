title: The network deactivates a bearer that the UE asks to change
description: >-
  TS 36.523-1 10.8.6.
tags: [36.523-1, esm, resources, pti, collision]
strict: true
purposes:
  1: The UE accepts the deactivation.
  2: The UE has given its own request up, so it refuses that PTI with cause 47.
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
  - expect: bearer-resource-modification-request
    fields: {linked_ebi: $ebi, cause: null}
    save: {pti: /fields/pti}
    within: 7s
  - call: DELETE /v1/ues/$imsi/bearers/$ebi
  - {expect: deactivate-eps-bearer-context-request, fields: {pti: 0, cause: regular-deactivation}}
  - {purpose: 1, expect: deactivate-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - call: POST /v1/ues/$imsi/nas
    body:
      message: {message: modify-eps-bearer-context-request, ebi: $ebi, pti: $pti, qos: {qci: 5}}
  - purpose: 2
    expect: modify-eps-bearer-context-reject
    fields: {ebi: $ebi, cause: pti-mismatch}
    within: 8s

postamble:
  - state: 1
