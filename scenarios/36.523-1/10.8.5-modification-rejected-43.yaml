title: A request to change resources is rejected because the network does not know the bearer
description: >-
  TS 36.523-1 10.8.5.
tags: [36.523-1, esm, resources]
strict: true
purposes:
  1: At cause 43 the UE drops the bearer, and so refuses a modification of it.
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
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: bearer-resource-modification-request}
      action: reject
      cause: invalid-eps-bearer-identity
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
  - {expect: bearer-resource-modification-reject, fields: {pti: $pti}}
  - call: POST /v1/ues/$imsi/nas
    body:
      message: {message: modify-eps-bearer-context-request, ebi: $ebi, pti: 0, qos: {qci: 5}}
  - purpose: 1
    expect: modify-eps-bearer-context-reject
    fields: {ebi: $ebi, cause: invalid-eps-bearer-identity}
    within: 8s

postamble:
  - state: 1
