title: An unknown IE in a request about a UE, with each criticality
description: TS 36.413 10.3.4.2.
tags: [enb, error, criticality, context, abnormal]
subject: enb
strict: true
purposes:
  1: With "ignore", the eNB carries the request out and reports nothing.
  2: With "notify", the eNB carries it out and names the IE.
  3: With "reject", the eNB refuses it and names the IE.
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
      other_ies: [{id: 60000, criticality: ignore, value: "00"}]
  - {purpose: 1, expect: ue-context-modification-response, fields: {diagnostics: null}, within: 5s}
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: ue-context-modification-response
      message: ue-context-modification-request
      ue_ambr: {downlink: 20 Mbps, uplink: 10 Mbps}
      other_ies: [{id: 60000, criticality: notify, value: "00"}]
  - purpose: 2
    expect: ue-context-modification-response
    fields: {diagnostics: {ies: [{id: 60000, criticality: notify, type_of_error: not-understood}]}}
    within: 5s
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      await: ue-context-modification-response
      message: ue-context-modification-request
      ue_ambr: {downlink: 20 Mbps, uplink: 10 Mbps}
      other_ies: [{id: 60000, criticality: reject, value: "00"}]
    reply: {result: rejected}
  - purpose: 3
    expect: ue-context-modification-failure
    fields: {diagnostics: {ies: [{id: 60000, criticality: reject, type_of_error: not-understood}]}}
    within: 5s

postamble:
  - state: 1
