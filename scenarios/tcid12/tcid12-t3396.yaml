title: A dedicated bearer stops T3396 for its APN or for no APN, unless it is for an emergency
description: >-
  TCID 12, by TS 24.301 6.4.2.3. T3396 runs for the APN test and for no APN. Whether it still does
  shows in whether the UE sends the request that it is told to.
tags: [esm, dedicated-bearer, back-off]
strict: true
purposes:
  1: A dedicated bearer on the emergency connection leaves T3396 for no APN running.
  2: One on the connection to an APN stops T3396 for that APN, and not for no APN.
  3: One on a connection that was asked for with no APN stops T3396 for no APN.
requires: {pc_Multiple_PDN: true, pc_AttachWithPDN: true, pc_S1_U_DataTransfer: true}
config:
  iot: {control_plane: false}
  apns: [{name: test, ipv4_pool: 198.18.0.0/24, ipv6_pool: "fd00:7e57::/48"}]

preamble:
  - state: 3
  - {operator: connect-pdn, with: {apn: test, pdn_type: ipv4}}
  - {expect: pdn-connectivity-request, fields: {apn: test}, save: {pti: /fields/pti}}
  - expect: activate-default-eps-bearer-context-request
    fields: {pti: $pti}
    save: {test: /fields/ebi}
  - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $test}}
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: pdn-connectivity-request}
      action: reject
      cause: insufficient-resources
      back_off: 10m
      times: 2
  - &to_test {operator: connect-pdn, with: {apn: test, pdn_type: ipv6}}
  - expect: pdn-connectivity-reject
  - operator: connect-pdn
  - expect: pdn-connectivity-reject
  - wait: 1s

steps:
  - purpose: 1
    requires: {pc_EPS_IMS_EmergencyCall: true}
    steps:
      - {operator: connect-pdn, with: {emergency: true}}
      - expect: pdn-connectivity-request
        fields: {apn: null, request_type: emergency}
        save: {pti: /fields/pti}
        within: 8s
      - expect: activate-default-eps-bearer-context-request
        fields: {pti: $pti}
        save: {sos: /fields/ebi}
      - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $sos}}
      - {call: POST /v1/ues/$imsi/bearers, body: {linked_ebi: $sos, reference: 2}}
      - operator: connect-pdn
      - &silence {never: pdn-connectivity-request, fields: {apn: null}, within: 5s}
  - purpose: 2
    steps:
      - {call: POST /v1/ues/$imsi/bearers, body: {linked_ebi: $test, reference: 2}}
      - operator: connect-pdn
      - *silence
      - *to_test
      - expect: pdn-connectivity-request
        fields: {apn: test}
        save: {pti: /fields/pti}
        within: 8s
      - expect: activate-default-eps-bearer-context-request
        fields: {pti: $pti}
        save: {ebi: /fields/ebi}
      - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - purpose: 3
    requires: {mmemu_ESM_Information: false} # so that it gave no APN in its attach
    steps:
      - {call: POST /v1/ues/$imsi/bearers, body: {linked_ebi: 5, reference: 2}}
      - operator: connect-pdn
      - {expect: pdn-connectivity-request, fields: {apn: null, request_type: initial}, within: 8s}
      - wait: 2s

postamble:
  - name: this stops T3396, which would outlast a switch-off
    call: POST /v1/ues/$imsi/detach
    body: {type: reattach-required}
    allow: [attach-request]
  - {optional: [{expect: attach-complete}], within: 10s}
  - state: 1
