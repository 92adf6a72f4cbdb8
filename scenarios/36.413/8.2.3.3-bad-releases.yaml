title: The release of an unknown E-RAB, and of one that is named twice
description: TS 36.413 8.2.3.3. The eNB may choose the cause.
tags: [enb, e-rab, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB reports an E-RAB that it does not know as failed.
  2: The eNB releases an E-RAB that is named twice, and reports it once.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3
  - call: POST /v1/ues/$imsi/bearers
    body: {qos: {qci: 7}, tft: [{id: 1, protocol: 17, remote_port: 5060}]}
    save: {ebi: /ebi}

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: e-rab-release-response
      message: e-rab-release-command
      e_rabs_to_release:
        - {e_rab_id: 10, cause: normal-release}
  - purpose: 1
    expect: e-rab-release-response
    fields: {e_rabs_failed: [{e_rab_id: 10}]}
    within: 5s
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: e-rab-release-response
      message: e-rab-release-command
      e_rabs_to_release:
        - {e_rab_id: $ebi, cause: normal-release}
        - {e_rab_id: $ebi, cause: normal-release}
  - {purpose: 2, expect: e-rab-release-response, fields: {e_rabs: [{e_rab_id: $ebi}]}, within: 5s}

postamble:
  - state: 1
