title: The UE checks the TFT, and refuses a bad one with the right cause
description: TCID 12, by TS 24.301 6.4.2.3 and 6.4.2.4. Each TFT is given as its octets.
tags: [esm, dedicated-bearer, tft]
strict: true
purposes:
  1: The UE refuses an operation other than "create" with cause 41.
  2: The UE refuses a TFT that has no packet filter with cause 42.
  3: The UE refuses a port range that no packet can be in with cause 44.
  4: The UE refuses two filters that have one identifier with cause 45.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config: {iot: {control_plane: false}}

preamble:
  - state: 3

steps:
  - call: POST /v1/ues/$imsi/bearers
    body: {reference: 2, force: true, tft: 61320f023011}
    reply: {result: rejected}
  - {purpose: 1, expect: activate-dedicated-eps-bearer-context-reject, fields: {cause: 41}}
  - call: POST /v1/ues/$imsi/bearers
    body: {reference: 2, force: true, tft: "20"}
    reply: {result: rejected}
  - {purpose: 2, expect: activate-dedicated-eps-bearer-context-reject, fields: {cause: 42}}
  - call: POST /v1/ues/$imsi/bearers
    body: {reference: 2, force: true, tft: 21320f055100ff0001}
    reply: {result: rejected}
  - {purpose: 3, expect: activate-dedicated-eps-bearer-context-reject, fields: {cause: 44}}
  - call: POST /v1/ues/$imsi/bearers
    body: {reference: 2, force: true, tft: 22320e023006320f023011}
    reply: {result: rejected}
  - {purpose: 4, expect: activate-dedicated-eps-bearer-context-reject, fields: {cause: 45}}

postamble:
  - state: 1
