title: One of two E-RABs has a GBR QCI and no rates
description: >-
  TS 36.413 8.2.1.4. The NAS message in each E-RAB is an unprotected EMM STATUS, which the UE
  discards.
tags: [enb, e-rab, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB fails the E-RAB that has no GBR QoS Information.
  2: The eNB sets up the other E-RAB of the request.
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
        - e_rab_id: 9
          qos: {qci: 1, arp: {priority: 15, may_preempt: false, preemptable: true}}
          address: $s1u_address
          teid: 4000000009
          nas_pdu: 07606f
        - e_rab_id: 10
          qos: {qci: 9, arp: {priority: 15, may_preempt: false, preemptable: true}}
          address: $s1u_address
          teid: 4000000010
          nas_pdu: 07606f
  - purpose: 1
    expect: e-rab-setup-response
    fields: {e_rabs_failed: [{e_rab_id: 9}]}
    within: 5s
  - purpose: 2
    name: E-RAB 10 is there to be released
    steps:
      - call: POST /v1/enbs/$enb/s1ap
        body:
          imsi: $imsi
          await: e-rab-release-response
          message: e-rab-release-command
          e_rabs_to_release:
            - {e_rab_id: 10, cause: normal-release}
      - {expect: e-rab-release-response, fields: {e_rabs: [{e_rab_id: 10}]}, within: 5s}

postamble:
  - state: 1
