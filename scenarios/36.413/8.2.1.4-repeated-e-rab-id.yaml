title: An E-RAB id that is repeated, or in use
description: >-
  TS 36.413 8.2.1.4. The eNB may choose the cause. The NAS message in each E-RAB is an unprotected
  EMM STATUS, which the UE discards.
tags: [enb, e-rab, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB fails both E-RABs that have the same id.
  2: The eNB fails a new E-RAB that has the id of an active one.
  3: The active E-RAB goes on carrying data.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: e-rab-setup-response
      message: e-rab-setup-request
      e_rabs:
        - &twice
          e_rab_id: 9
          qos: {qci: 9, arp: {priority: 15, may_preempt: false, preemptable: true}}
          address: $s1u_address
          teid: 4000000009
          nas_pdu: 07606f
        - *twice
  - {purpose: 1, expect: e-rab-setup-response, fields: {e_rabs_failed: [{e_rab_id: 9}]}, within: 5s}
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: e-rab-setup-response
      message: e-rab-setup-request
      e_rabs:
        - e_rab_id: 5
          qos: {qci: 9, arp: {priority: 15, may_preempt: false, preemptable: true}}
          address: $s1u_address
          teid: 4000000005
          nas_pdu: 07606f
  - {purpose: 2, expect: e-rab-setup-response, fields: {e_rabs_failed: [{e_rab_id: 5}]}, within: 5s}
  - {purpose: 3, call: POST /v1/ues/$imsi/ping}

postamble:
  - state: 1
