# TCID 12 with reference context 1, whose rates S1AP carries too.
title: A GBR bearer with Extended EPS QoS, whose rates reach the eNB
config: {profile: ts-36.508}

preamble:
  - state: 2

steps:
  - call: POST /v1/ues/$imsi/bearers
    body: {ebi: 6, linked_ebi: 5, reference: 1, qos: {mbr_dl: 20 Gbps, gbr_dl: 12 Gbps}}
  - expect: service-request
  - name: step 3
    expect: activate-dedicated-eps-bearer-context-request
    fields:
      ebi: 6
      linked_ebi: 5
      qos: {qci: 1, mbr_ul: 384 kbps, mbr_dl: 20 Gbps, gbr_ul: 128 kbps, gbr_dl: 12 Gbps}
  - expect: e-rab-setup-request
    fields:
      e_rabs:
        - e_rab_id: 6
          qos:
            qci: 1
            gbr:
              mbr_downlink: 20 Gbps
              mbr_uplink: 384 kbps
              gbr_downlink: 12 Gbps
              gbr_uplink: 128 kbps
  - any_order:
      - {expect: e-rab-setup-response, fields: {e_rabs: [{e_rab_id: 6}]}}
      - {name: step 4, expect: activate-dedicated-eps-bearer-context-accept, fields: {ebi: 6}}
  - {name: step 5, call: PATCH /v1/ues/$imsi/bearers/6}
  - {expect: modify-eps-bearer-context-accept, fields: {ebi: 6}}

postamble:
  - state: 1
