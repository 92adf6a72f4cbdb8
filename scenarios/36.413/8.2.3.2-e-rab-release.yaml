title: An E-RAB is released
description: TS 36.413 8.2.3.2.1.
tags: [enb, e-rab]
subject: enb
strict: true
purposes:
  1: The eNB releases the E-RAB.
  2: The eNB passes the NAS message to the UE.
  3: The E-RAB id is free for a new E-RAB.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3
  - call: POST /v1/ues/$imsi/bearers
    body: {qos: {qci: 7}, tft: [{id: 1, protocol: 17, remote_port: 5060}]}
    save: {ebi: /ebi}

steps:
  - call: DELETE /v1/ues/$imsi/bearers/$ebi
  - any_order:
      - purpose: 1
        expect: e-rab-release-response
        fields: {e_rabs: [{e_rab_id: $ebi}]}
        within: 5s
      - {purpose: 2, expect: deactivate-eps-bearer-context-accept, within: 5s}
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: e-rab-setup-response
      message: e-rab-setup-request
      e_rabs:
        - e_rab_id: $ebi
          qos: {qci: 9, arp: {priority: 15, may_preempt: false, preemptable: true}}
          address: $s1u_address
          teid: 4000000000
          nas_pdu: 07606f
  - {purpose: 3, expect: e-rab-setup-response, fields: {e_rabs: [{e_rab_id: $ebi}]}, within: 5s}

postamble:
  - state: 1
