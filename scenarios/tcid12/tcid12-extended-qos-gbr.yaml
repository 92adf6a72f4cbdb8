title: A GBR bearer with Extended EPS QoS, whose rates reach the eNB
description: TCID 12 with reference context 1, whose rates S1AP carries too.
tags: [esm, dedicated-bearer, extended-qos]
strict: true
purposes:
  1: The UE accepts a GBR bearer with Extended EPS QoS, and then a modification of it.
  2: The UE has taken both rates from Extended EPS QoS.
requires: {pc_AttachWithPDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}
virtual_ue: {dcnr: true}

preamble:
  - state: 2

steps:
  - call: POST /v1/ues/$imsi/bearers
    body: {linked_ebi: 5, reference: 1, qos: {mbr_dl: 20 Gbps, gbr_dl: 12 Gbps}}
    save: {ebi: /ebi}
  - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - name: step 3
    expect: activate-dedicated-eps-bearer-context-request
    fields:
      ebi: $ebi
      linked_ebi: 5
      qos: &qos {qci: 1, mbr_ul: 384 kbps, mbr_dl: 20 Gbps, gbr_ul: 128 kbps, gbr_dl: 12 Gbps}
  - expect: e-rab-setup-request
    fields:
      e_rabs:
        - e_rab_id: $ebi
          qos:
            qci: 1
            gbr:
              mbr_downlink: 20 Gbps
              mbr_uplink: 384 kbps
              gbr_downlink: 12 Gbps
              gbr_uplink: 128 kbps
  - any_order:
      - {expect: e-rab-setup-response, fields: {e_rabs: [{e_rab_id: $ebi}]}}
      - name: step 4
        purpose: 1
        expect: activate-dedicated-eps-bearer-context-accept
        fields: {ebi: $ebi}
  - name: before step 5 gives the rates again
    purpose: 2
    call: GET /v1/sim/ues/$imsi
    reply: {bearers: [{ebi: $ebi, qos: *qos}]}
  - {name: step 5, call: PATCH /v1/ues/$imsi/bearers/$ebi}
  - {purpose: 1, expect: modify-eps-bearer-context-accept, fields: {ebi: $ebi}}
  - {purpose: 2, call: GET /v1/sim/ues/$imsi, reply: {bearers: [{ebi: $ebi, qos: *qos}]}}

postamble:
  - state: 1
