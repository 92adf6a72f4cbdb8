title: An idle UE asks for a second PDN connection, and gets it with a dedicated bearer
description: >-
  TS 36.523-1 10.5.1. The suite sends both bearers in one RRC message; here the dedicated bearer
  follows the default one.
tags: [36.523-1, esm, default-bearer, dedicated-bearer]
strict: true
purposes:
  1: The UE first asks for service, for mobile originating data.
  2: The UE asks for the APN, and accepts its default bearer.
  3: The UE accepts a dedicated bearer on the new connection.
requires: {pc_Multiple_PDN: true, pc_IP_PDN: true, pc_S1_U_DataTransfer: true, pc_NB_FDD: false}
config:
  profile: ts-36.508
  iot: {control_plane: false}
  apns:
    - {name: apn-1, ipv4_pool: 198.18.1.0/24, ipv6_pool: "fd00:7e57:1::/48"}

preamble:
  - state: 2

steps:
  - {operator: connect-pdn, with: {apn: apn-1}}
  - purpose: 1
    steps:
      - expect: initial-ue-message
        fields: {rrc_cause: mo-data}
        requires: {pc_LAP: false}
      - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - purpose: 2
    steps:
      - expect: pdn-connectivity-request
        fields: {apn: apn-1, request_type: initial}
        save: {pti: /fields/pti}
        within: 7s
      - expect: activate-default-eps-bearer-context-request
        fields: {pti: $pti}
        save: {default: /fields/ebi}
      - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $default}}
  - call: POST /v1/ues/$imsi/bearers
    body: {linked_ebi: $default, reference: 2}
    save: {ebi: /ebi}
  - {purpose: 3, expect: activate-dedicated-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - state: 2

postamble:
  - state: 1
