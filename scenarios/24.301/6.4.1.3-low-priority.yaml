title: The MME stores the low priority indicator in the default bearer context
description: TS 24.301 6.4.1.3, its last paragraph.
tags: [esm, default-bearer, iot]
strict: true
purposes:
  1: A UE that is set up for low priority says so in its PDN CONNECTIVITY REQUEST.
requires: {pc_LAP: true, pc_AttachWithPDN: true}
virtual_ue: {low_priority: true}

preamble:
  - state: 1

steps:
  - state: 3
  - {purpose: 1, expect: attach-request, fields: {esm: {device_properties: {low_priority: true}}}}
  - {call: GET /v1/ues/$imsi/bearers/5, reply: {state: active, low_priority: true}}

postamble:
  - state: 1
