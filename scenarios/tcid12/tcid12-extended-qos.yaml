title: Dedicated EPS bearer context activation with Extended EPS QoS
description: >-
  TCID 12, tables TCID12.3.2-2 and TCID12.3.3-1. The bearer gets the first free EBI, which is the
  table's 6 unless the UE has further PDN connections. The NR cell is the eNB's affair.
tags: [esm, dedicated-bearer, extended-qos]
strict: true
purposes:
  1: The UE accepts a dedicated bearer with Extended EPS QoS, and then a modification of it.
  2: The UE has taken the rate from Extended EPS QoS.
requires: {pc_AttachWithPDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}
virtual_ue: {dcnr: true}

preamble:
  - state: 2

steps:
  - call: POST /v1/ues/$imsi/bearers
    body: {linked_ebi: 5, reference: 2, qos: {mbr_dl: 12 Gbps}}
    save: {ebi: /ebi}
  - name: steps 1 to 6 of the generic procedure
    steps:
      - expect: paging
      - expect: RRCConnectionRequest
      - expect: RRCConnectionSetup
      - expect: RRCConnectionSetupComplete
      - one_of: [{expect: service-request}, {expect: extended-service-request}]
      - expect: SecurityModeCommand
      - expect: SecurityModeComplete
      - expect: initial-context-setup-response
  - name: step 3
    expect: activate-dedicated-eps-bearer-context-request
    fields:
      ebi: $ebi
      pti: 0
      linked_ebi: 5
      qos: {qci: 5, mbr_ul: 384 kbps, mbr_dl: 12 Gbps}
      tft: {operation: create, filters: [{id: 2, direction: bidirectional, precedence: 15}]}
    # EPS QoS says 10 Gbps (f6), and Extended EPS QoS (5c) says 12 times 1 Gbps.
    hex: "*200c5050d0568fe484800fa000000f60000*5c0a070000000c0700000000"
  - name: note 1
    expect: e-rab-setup-request
    fields: {e_rabs: [{e_rab_id: $ebi, qos: {qci: 5, gbr: null}, nas: {ebi: $ebi}}]}
  - expect: RRCConnectionReconfiguration
  - name: step 4
    purpose: 1
    expect: activate-dedicated-eps-bearer-context-accept
    fields: {ebi: $ebi}
  - name: before step 5 gives the rate again
    purpose: 2
    call: GET /v1/sim/ues/$imsi
    reply: {bearers: [{ebi: $ebi, linked_ebi: 5, qos: {mbr_ul: 384 kbps, mbr_dl: 12 Gbps}}]}
  - name: step 5, TS 36.508 6.4.2.6
    purpose: 1
    steps:
      - call: PATCH /v1/ues/$imsi/bearers/$ebi
      - {expect: modify-eps-bearer-context-request, fields: {ebi: $ebi, pti: 0}}
      - {expect: modify-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - purpose: 2
    call: GET /v1/sim/ues/$imsi
    reply: {bearers: [{ebi: $ebi, state: active, qos: {mbr_dl: 12 Gbps}}]}

postamble:
  - state: 1
