title: An idle UE gives up its second PDN connection
description: >-
  TS 36.523-1 10.6.1.
tags: [36.523-1, esm, default-bearer]
strict: true
purposes:
  1: The UE asks to disconnect, and names the default bearer of that connection.
  2: The UE accepts the deactivation.
requires:
  pc_UE_supports_user_initiated_PDN_disconnect: true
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
  - state: 3
  - {operator: connect-pdn, with: {apn: apn-1}}
  - {expect: pdn-connectivity-request, fields: {apn: apn-1}, save: {pti: /fields/pti}}
  - expect: activate-default-eps-bearer-context-request
    fields: {pti: $pti}
    save: {ebi: /fields/ebi}
  - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - state: 2

steps:
  - {operator: disconnect-pdn, with: {ebi: $ebi}}
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - purpose: 1
    expect: pdn-disconnect-request
    fields: {linked_ebi: $ebi}
    save: {pti: /fields/pti}
    within: 5s
  - expect: deactivate-eps-bearer-context-request
    fields: {ebi: $ebi, pti: $pti, cause: regular-deactivation}
  - {purpose: 2, expect: deactivate-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - state: 2

postamble:
  - state: 1
