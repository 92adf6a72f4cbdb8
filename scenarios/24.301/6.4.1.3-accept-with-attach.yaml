# TS 24.301 6.4.1.3, its first and last paragraphs.
title: The default bearer's accept goes with ATTACH COMPLETE

preamble:
  - state: 1

steps:
  - operator: switch-on
  - {expect: attach-request, save: {pti: /fields/esm/pti}, within: 5m}
  - expect: attach-accept
    fields: {esm: {message: activate-default-eps-bearer-context-request, ebi: 5, pti: $pti}}
  - {name: not alone, never: activate-default-eps-bearer-context-accept}
  - expect: attach-complete
    fields: {esm: {message: activate-default-eps-bearer-context-accept, ebi: 5}}
  - {call: GET /v1/ues/$imsi/bearers/5, reply: {state: active}}
  - {call: GET /v1/sim/ues/$imsi, reply: {bearers: [{ebi: 5, state: active}]}}

postamble:
  - state: 1
