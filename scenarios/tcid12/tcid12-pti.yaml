# TCID 12, by TS 24.301 6.4.2.3 and 7.3.1.
title: The PTI ties a dedicated bearer to the UE's request for resources

preamble:
  - state: 3

steps:
  - name: no procedure has PTI 77
    call: POST /v1/ues/$imsi/nas
    body: {hex: 624dc5 05 0105 0621320f023011}
  - {expect: activate-dedicated-eps-bearer-context-reject, fields: {cause: pti-mismatch}}
  - only: virtual
    steps:
      - call: POST /v1/sim/ues/$imsi/bearers
        body: {qos: {qci: 7}, tft: [{protocol: 17, remote_port: 5060}]}
      - {expect: bearer-resource-allocation-request, save: {pti: /fields/pti}}
      - {expect: activate-dedicated-eps-bearer-context-request, fields: {pti: $pti, linked_ebi: 5}}
      - expect: activate-dedicated-eps-bearer-context-accept

postamble:
  - state: 1
