title: An overload of the MME, and its end
description: TS 36.413 8.7.6.2 and 8.7.7.2. The UE may wait for up to 16 s after it is refused.
tags: [enb, overload]
subject: enb
strict: true
purposes:
  1: During the overload, the eNB lets the UE answer paging.
  2: During the overload, the eNB does not let it connect to send data.
  3: After the overload, the eNB lets it connect.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 2
  - {name: the UE goes idle, wait: 2s}

steps:
  - {call: POST /v1/enbs/$enb/overload, body: {action: reject-non-emergency-mo-dt}}
  - call: POST /v1/ues/$imsi/page
  - purpose: 1
    expect: initial-ue-message
    fields: {rrc_cause: mt-access, s_tmsi: "*"}
    within: 4s
  - call: POST /v1/ues/$imsi/release
  - {name: the UE goes idle, wait: 2s}
  - operator: request-service
  - {purpose: 2, never: initial-ue-message, fields: {rrc_cause: mo-data}, within: 5s}
  - {call: POST /v1/enbs/$enb/overload, body: {stop: true}}
  - optional:
      - {name: the UE has tried again by itself, expect: initial-ue-message}
      - call: POST /v1/ues/$imsi/release
    within: 17s
  - operator: request-service
  - {purpose: 3, expect: initial-ue-message, fields: {rrc_cause: mo-data, s_tmsi: "*"}, within: 4s}

postamble:
  - {call: POST /v1/enbs/$enb/overload, body: {stop: true}}
  - state: 1
