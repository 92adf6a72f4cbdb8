title: A request to change resources is rejected
description: >-
  TS 36.523-1 10.8.3. A rule gives the PTI of the rejected request to a later activation.
tags: [36.523-1, esm, resources, pti]
strict: true
purposes:
  1: After the reject the PTI is free, so the UE refuses a bearer that has it, with cause 47.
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
      cause: protocol-error-unspecified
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
  - wait: 500ms
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: activate-dedicated-eps-bearer-context-request}
      action: patch
      patch: {pti: $pti}
      times: 1
  - call: POST /v1/ues/$imsi/bearers
    body: {linked_ebi: 5, reference: 2}
    reply: {result: rejected}
    save: {offered: /ebi}
  - purpose: 1
    expect: activate-dedicated-eps-bearer-context-reject
    fields: {ebi: $offered, pti: 0, cause: pti-mismatch}

postamble:
  - state: 1
