title: A connected UE takes a short message
description: >-
  TS 36.523-1 11.1.2. The message has 160 characters.
tags: [36.523-1, sms]
strict: true
purposes:
  1: The UE acknowledges the CP-DATA, in the same transaction.
  2: The UE answers the RP-DATA with RP-ACK.
  3: The UE holds the whole text.
requires: {pc_SMS_SGs_MT: true, pc_Combined_Attach: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}
virtual_ue: {attach_type: combined, timers: {tc1m: 25s}} # so that no repetition hides a loss

preamble:
  - state: 3
  - operator: delete-sms

steps:
  - call: POST /v1/ues/$imsi/sms?wait=false
    body:
      from: "+15550100"
      text: >-
        This message has exactly as many characters as one SMS can carry in the 7-bit alphabet,
        so that every septet of the user data is in use: 0123456789 ABCDEFGHIJKL
  - expect: cp-data
    direction: downlink
    save: {ti: /fields/ti, reference: /fields/rp/reference, text: /fields/rp/tp/text}
  - {purpose: 1, expect: cp-ack, direction: uplink, fields: {ti: $ti, ti_flag: true}}
  - purpose: 2
    expect: cp-data
    direction: uplink
    within: 20s
    fields: {ti: $ti, ti_flag: true, rp: {message: rp-ack, reference: $reference}}
  - {expect: cp-ack, direction: downlink}
  - purpose: 3
    call: GET /v1/sim/ues/$imsi
    reply: {sms: {received: [{from: "+15550100", text: $text}]}}

postamble:
  - state: 1
