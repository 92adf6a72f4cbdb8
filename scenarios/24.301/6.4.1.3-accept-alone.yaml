title: After a stand-alone PDN CONNECTIVITY REQUEST the accept goes alone, and stops T3485
description: TS 24.301 6.4.1.3, its first and last paragraphs.
tags: [esm, default-bearer]
strict: true
purposes:
  1: The UE accepts the default bearer of a further PDN connection in a message of its own.
requires: {pc_AttachWithPDN: true}

preamble:
  - state: 1
  - state: 3
  - expect: attach-complete
  - name: the UE has connected to this APN by itself
    optional:
      - expect: activate-default-eps-bearer-context-request
        fields: {apn: ims}
        save: {own: /fields/ebi}
      - call: DELETE /v1/ues/$imsi/bearers/$own

steps:
  - {operator: connect-pdn, with: {apn: ims}, text: request a PDN connection to the APN ims}
  - {expect: pdn-connectivity-request, fields: {apn: ims}, save: {pti: /fields/pti}, within: 8s}
  - expect: activate-default-eps-bearer-context-request
    fields: {pti: $pti, apn: ims}
    save: {ebi: /fields/ebi}
  - {purpose: 1, expect: activate-default-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - {call: GET /v1/ues/$imsi/bearers/$ebi, reply: {state: active}}
  - {call: GET /v1/sim/ues/$imsi, reply: {bearers: [{ebi: $ebi, apn: ims, state: active}]}}
  - name: T3485 would have expired by now
    never: activate-default-eps-bearer-context-request
    fields: {ebi: $ebi}
    within: 9s

postamble:
  - state: 1
