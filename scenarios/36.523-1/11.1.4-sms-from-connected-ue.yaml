title: A connected UE sends a short message
description: >-
  TS 36.523-1 11.1.4. The message has 160 characters. The UE chooses its validity period and
  its service centre.
tags: [36.523-1, sms]
strict: true
purposes:
  1: The UE sends the text as an SMS-SUBMIT, in an RP-DATA in a CP-DATA.
  2: The UE acknowledges the CP-DATA that brings the RP-ACK.
requires: {pc_SMS_SGs_MO: true, pc_Combined_Attach: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}
virtual_ue: {attach_type: combined, timers: {tc1m: 25s}} # so that no repetition hides a loss

preamble:
  - state: 3

steps:
  - operator: send-sms
    with:
      to: "5550199"
      text: &text >-
        This message has exactly as many characters as one SMS can carry in the 7-bit alphabet,
        so that every septet of the user data is in use: 0123456789 ABCDEFGHIJKL
  - purpose: 1
    expect: cp-data
    direction: uplink
    within: 20s
    fields:
      ti_flag: false
      rp: {message: rp-data, tp: {message: sms-submit, to: "5550199", pid: 0, dcs: 0, text: *text}}
    save: {ti: /fields/ti}
  - {expect: cp-ack, direction: downlink}
  - {expect: cp-data, direction: downlink, fields: {rp: {message: rp-ack}}}
  - {purpose: 2, expect: cp-ack, direction: uplink, fields: {ti: $ti, ti_flag: false}}

postamble:
  - state: 1
