title: A request for resources is rejected because the network does not know the bearer
description: >-
  TS 36.523-1 10.7.5. The MME keeps the default bearer that it has denied, so that it can link
  another to it.
tags: [36.523-1, esm, resources]
strict: true
purposes:
  1: At cause 43 the UE drops the default bearer, and so refuses a bearer that is linked to it.
requires:
  pc_ESM_MO_Bearer_Allocation: true
  pc_Multiple_PDN: true
  pc_IP_PDN: true
  pc_S1_U_DataTransfer: true
  pc_NB_FDD: false
config:
  profile: ts-36.508
  iot: {control_plane: false}
  apns:
    - {name: apn-1, ipv4_pool: 198.18.1.0/24, ipv6_pool: "fd00:7e57:1::/48"}

preamble:
  - state: 2
  - {operator: connect-pdn, with: {apn: apn-1}}
  - {expect: pdn-connectivity-request, fields: {apn: apn-1}, save: {pti: /fields/pti}}
  - expect: activate-default-eps-bearer-context-request
    fields: {pti: $pti}
    save: {default: /fields/ebi}
  - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $default}}
  - wait: 1200ms
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: bearer-resource-allocation-request}
      action: reject
      cause: invalid-eps-bearer-identity
      times: 1

steps:
  - operator: allocate-resources
    with:
      linked_ebi: $default
      qos: {qci: 1, mbr_ul: 384 kbps, mbr_dl: 384 kbps, gbr_ul: 128 kbps, gbr_dl: 128 kbps}
      tft: [{protocol: 17, remote_port: 61010}]
  - expect: bearer-resource-allocation-request
    fields: {linked_ebi: $default}
    save: {pti: /fields/pti}
    within: 7s
  - {expect: bearer-resource-allocation-reject, fields: {pti: $pti}}
  - call: POST /v1/ues/$imsi/bearers
    body: {linked_ebi: $default, reference: 1}
    reply: {result: rejected}
    save: {offered: /ebi}
  - purpose: 1
    expect: activate-dedicated-eps-bearer-context-reject
    fields: {ebi: $offered, pti: 0, cause: invalid-eps-bearer-identity}

postamble:
  - state: 1
