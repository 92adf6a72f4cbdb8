title: Modifications that cannot be made
description: >-
  TS 36.413 8.2.2.4. The eNB may choose the causes. The NAS message in each E-RAB is an unprotected
  EMM STATUS, which the UE discards.
tags: [enb, e-rab, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB fails an E-RAB that it does not know.
  2: The eNB fails an E-RAB that the request names twice.
  3: The eNB does not make a non-GBR E-RAB a GBR one without rates.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: e-rab-modify-response
      message: e-rab-modify-request
      e_rabs:
        - e_rab_id: 10
          qos: {qci: 9, arp: {priority: 15, may_preempt: false, preemptable: true}}
          nas_pdu: 07606f
  - purpose: 1
    expect: e-rab-modify-response
    fields: {e_rabs_failed: [{e_rab_id: 10}]}
    within: 5s
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: e-rab-modify-response
      message: e-rab-modify-request
      e_rabs:
        - &twice
          e_rab_id: 5
          qos: {qci: 9, arp: {priority: 15, may_preempt: false, preemptable: true}}
          nas_pdu: 07606f
        - *twice
  - purpose: 2
    expect: e-rab-modify-response
    fields: {e_rabs_failed: [{e_rab_id: 5}]}
    within: 5s
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: e-rab-modify-response
      message: e-rab-modify-request
      e_rabs:
        - e_rab_id: 5
          qos: {qci: 1, arp: {priority: 15, may_preempt: false, preemptable: true}}
          nas_pdu: 07606f
  - purpose: 3
    expect: e-rab-modify-response
    fields: {e_rabs_failed: [{e_rab_id: 5}]}
    within: 5s

postamble:
  - state: 1
