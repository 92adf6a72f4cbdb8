# TS 24.301 6.4.1.3, its first and last paragraphs.
title: After a stand-alone PDN CONNECTIVITY REQUEST the accept goes alone, and stops T3485

preamble:
  - state: 3

steps:
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: ims}}
  - {operator: request a PDN connection to the APN ims, only: real}
  - {expect: pdn-connectivity-request, save: {pti: /fields/pti}}
  - expect: activate-default-eps-bearer-context-request
    fields: {pti: $pti, apn: ims}
    save: {ebi: /fields/ebi}
  - {expect: activate-default-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - {call: GET /v1/ues/$imsi/bearers/$ebi, reply: {state: active, low_priority: false}}
  - name: T3485 would have expired by now
    never: activate-default-eps-bearer-context-request
    fields: {ebi: $ebi}
    within: 9s

postamble:
  - state: 1
