title: An idle UE is paged, and takes a short message
description: >-
  TS 36.523-1 11.1.1. The message has 160 characters.
tags: [36.523-1, sms]
strict: true
purposes:
  1: The UE answers paging with a request for service.
  2: The UE acknowledges the CP-DATA, in the same transaction.
  3: The UE answers the RP-DATA with RP-ACK.
  4: The UE holds the whole text.
requires: {pc_SMS_SGs_MT: true, pc_Combined_Attach: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}
virtual_ue: {attach_type: combined, timers: {tc1m: 25s}} # so that no repetition hides a loss

preamble:
  - state: 2
  - operator: delete-sms

steps:
  - call: POST /v1/ues/$imsi/sms?wait=false
    body:
      from: "+15550100"
      text: >-
        This message has exactly as many characters as one SMS can carry in the 7-bit alphabet,
        so that every septet of the user data is in use: 0123456789 ABCDEFGHIJKL
  - {expect: paging, fields: {cn_domain: ps}}
  - purpose: 1
    steps:
      - {expect: initial-ue-message, fields: {rrc_cause: mt-access}}
      - one_of: [{expect: service-request}, {expect: extended-service-request}]
  - expect: initial-context-setup-response
  - expect: cp-data
    direction: downlink
    save: {ti: /fields/ti, reference: /fields/rp/reference, text: /fields/rp/tp/text}
  - {purpose: 2, expect: cp-ack, direction: uplink, fields: {ti: $ti, ti_flag: true}}
  - purpose: 3
    expect: cp-data
    direction: uplink
    within: 20s
    fields: {ti: $ti, ti_flag: true, rp: {message: rp-ack, reference: $reference}}
  - {expect: cp-ack, direction: downlink}
  - purpose: 4
    call: GET /v1/sim/ues/$imsi
    reply: {sms: {received: [{from: "+15550100", text: $text}]}}

postamble:
  - state: 1
