# TS 24.301 6.4.1.3, with the error cases of 7.3.1.
title: The UE checks the PTI of a default bearer request

preamble:
  - state: 3

steps:
  - name: no procedure has this PTI
    call: POST /v1/ues/$imsi/nas
    body:
      message: &request
        message: activate-default-eps-bearer-context-request
        ebi: 9
        pti: 77
        qos: {qci: 9}
        apn: ims
        address: {ipv4: 192.0.2.9}
  - {expect: activate-default-eps-bearer-context-reject, fields: {cause: pti-mismatch}}
  - name: a default bearer needs a PTI
    call: POST /v1/ues/$imsi/nas
    body:
      message: {<<: *request, pti: 0}
  - {expect: activate-default-eps-bearer-context-reject, fields: {cause: invalid-pti-value}}

postamble:
  - state: 1
