title: After a reject for one APN, the UE can ask for another
description: >-
  TS 36.523-1 10.5.3. The reject has cause 111, which starts no back-off.
tags: [36.523-1, esm, default-bearer]
strict: true
purposes:
  1: The UE ends the rejected procedure, and does not repeat its request.
  2: The UE asks for the other APN, and accepts its default bearer.
requires: {pc_Multiple_PDN: true, pc_IP_PDN: true, pc_S1_U_DataTransfer: true, pc_NB_FDD: false}
config:
  profile: ts-36.508
  iot: {control_plane: false}
  apns:
    - {name: apn-1, ipv4_pool: 198.18.1.0/24, ipv6_pool: "fd00:7e57:1::/48"}
    - {name: apn-2, ipv4_pool: 198.18.2.0/24, ipv6_pool: "fd00:7e57:2::/48"}

preamble:
  - state: 2
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: pdn-connectivity-request}
      action: reject
      cause: protocol-error-unspecified
      times: 1

steps:
  - {operator: connect-pdn, with: {apn: apn-1}}
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - expect: pdn-connectivity-request
    fields: {apn: apn-1, request_type: initial}
    save: {pti: /fields/pti}
    within: 7s
  - {expect: pdn-connectivity-reject, fields: {pti: $pti}}
  - {purpose: 1, never: pdn-connectivity-request, fields: {pti: $pti}, within: 9s}
  - state: 2
  - {operator: connect-pdn, with: {apn: apn-2}}
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - purpose: 2
    steps:
      - expect: pdn-connectivity-request
        fields: {apn: apn-2, request_type: initial}
        save: {pti: /fields/pti}
        within: 7s
      - expect: activate-default-eps-bearer-context-request
        fields: {pti: $pti}
        save: {ebi: /fields/ebi}
      - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $ebi}}

postamble:
  - state: 1
