title: A new UE-AMBR
description: TS 36.413 8.3.4.2. Whether the eNB keeps to the rate is not measured.
tags: [enb, context]
subject: enb
strict: true
purposes:
  1: The eNB confirms the modification.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: ue-context-modification-response
      message: ue-context-modification-request
      ue_ambr: {downlink: 20 Mbps, uplink: 10 Mbps}
  - {purpose: 1, expect: ue-context-modification-response, within: 5s}

postamble:
  - state: 1
