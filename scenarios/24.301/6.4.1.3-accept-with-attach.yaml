title: The default bearer's accept goes with ATTACH COMPLETE
description: TS 24.301 6.4.1.3, its first and last paragraphs.
tags: [esm, default-bearer, attach]
strict: true
purposes:
  1: In an attach, the UE accepts its default bearer inside ATTACH COMPLETE, and not alone.
requires: {pc_AttachWithPDN: true}

preamble:
  - state: 1

steps:
  - operator: switch-on
  - {expect: attach-request, save: {pti: /fields/esm/pti}, within: 5m}
  - expect: attach-accept
    fields: {esm: {message: activate-default-eps-bearer-context-request, ebi: 5, pti: $pti}}
  - {purpose: 1, name: not alone, never: activate-default-eps-bearer-context-accept}
  - purpose: 1
    expect: attach-complete
    fields: {esm: {message: activate-default-eps-bearer-context-accept, ebi: 5}}
  - {purpose: 1, never: activate-default-eps-bearer-context-accept, fields: {ebi: 5}, within: 1s}
  - {call: GET /v1/ues/$imsi/bearers/5, reply: {state: active}}
  - {call: GET /v1/sim/ues/$imsi, reply: {bearers: [{ebi: 5, state: active}]}}

postamble:
  - state: 1
