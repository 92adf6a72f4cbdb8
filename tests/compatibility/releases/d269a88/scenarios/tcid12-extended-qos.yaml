# TCID 12, tables TCID12.3.2-2 and TCID12.3.3-1. The NR cell is the eNB's affair.
title: Dedicated EPS bearer context activation with Extended EPS QoS
config: {profile: ts-36.508}

preamble:
  - state: 2

steps:
  - call: POST /v1/ues/$imsi/bearers
    body: {ebi: 6, linked_ebi: 5, reference: 2, qos: {mbr_dl: 12 Gbps}}
  - name: steps 1 to 6 of the generic procedure
    steps:
      - expect: paging
      - expect: RRCConnectionRequest
      - expect: RRCConnectionSetup
      - expect: RRCConnectionSetupComplete
      - expect: service-request
      - expect: SecurityModeCommand
      - expect: SecurityModeComplete
      - expect: initial-context-setup-response
  - name: step 3
    expect: activate-dedicated-eps-bearer-context-request
    fields:
      ebi: 6
      pti: 0
      linked_ebi: 5
      qos: {qci: 5, mbr_ul: 384 kbps, mbr_dl: 12 Gbps}
      tft: {operation: create, filters: [{id: 2, direction: bidirectional, precedence: 15}]}
    # EPS QoS says 10 Gbps (f6), and Extended EPS QoS (5c) says 12 times 1 Gbps.
    hex: 6200c5050d0568fe484800fa000000f60000*5c0a070000000c0700000000
  - name: note 1
    expect: e-rab-setup-request
    fields: {e_rabs: [{e_rab_id: 6, qos: {qci: 5, gbr: null}, nas: {ebi: 6}}]}
  - expect: RRCConnectionReconfiguration
  - name: step 4
    expect: activate-dedicated-eps-bearer-context-accept
    fields: {ebi: 6}
  - name: step 5, TS 36.508 6.4.2.6
    steps:
      - call: PATCH /v1/ues/$imsi/bearers/6
      - {expect: modify-eps-bearer-context-request, fields: {ebi: 6, pti: 0}}
      - {expect: modify-eps-bearer-context-accept, fields: {ebi: 6}}
  - call: GET /v1/sim/ues/$imsi
    reply: {bearers: [{ebi: 6, linked_ebi: 5, state: active, qos: {mbr_dl: 12 Gbps}}]}

postamble:
  - state: 1
