title: The UE checks the PTI of a default bearer request
description: >-
  TS 24.301 6.4.1.3, with the error cases of 7.3.1. The requests have the EBI that is given last.
tags: [esm, default-bearer, pti]
strict: true
purposes:
  1: The UE refuses a default bearer whose PTI is of no procedure, with cause 47.
  2: The UE refuses one that has no PTI, with cause 81.

preamble:
  - state: 3

steps:
  - call: POST /v1/ues/$imsi/nas
    body:
      message: &request
        message: activate-default-eps-bearer-context-request
        ebi: 15
        pti: $unused_pti
        qos: {qci: 9}
        apn: test
        address: {ipv4: 192.0.2.9}
  - purpose: 1
    expect: activate-default-eps-bearer-context-reject
    fields: {ebi: 15, pti: {one_of: [0, $unused_pti]}, cause: pti-mismatch}
    within: 8s
  - call: POST /v1/ues/$imsi/nas
    body:
      message: {<<: *request, pti: 0}
  - purpose: 2
    expect: activate-default-eps-bearer-context-reject
    fields: {ebi: 15, pti: 0, cause: invalid-pti-value}
    within: 8s

postamble:
  - state: 1
