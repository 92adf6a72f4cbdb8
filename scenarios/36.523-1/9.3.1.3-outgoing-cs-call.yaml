title: A UE asks for CS fallback to make a call
description: >-
  TS 36.523-1 9.3.1.3.
  The network refuses each call for a minute, so that the UE stays on E-UTRAN, where it may update
  its tracking area meanwhile.
tags: [36.523-1, emm, csfb]
strict: true
purposes:
  1: A connected UE sends an extended service request for an outgoing call.
  2: An idle UE connects for originating data, and sends the same request.
requires: {pc_CS_Fallback: true}
config:
  profile: ts-36.508
  iot: {control_plane: false}
  cs_fallback: {accept: false, cause: cs-service-temporarily-not-available, t3442: 1m}
virtual_ue: {attach_type: combined}

preamble:
  - state: 3

steps:
  - operator: call
  - purpose: 1
    expect: extended-service-request
    fields: {service_type: mo-csfb, csfb_response: null}
    security_header: ciphered
    within: 5s
  - {expect: service-reject, fields: {cause: cs-service-temporarily-not-available, t3442: 1m}}
  - {call: POST /v1/ues/$imsi/release, allow: [tracking-area-update-request]}
  - {name: T3442 runs out, wait: 61s}
  - operator: call
  - {purpose: 2, expect: initial-ue-message, fields: {rrc_cause: mo-data}, within: 5s}
  - purpose: 2
    expect: extended-service-request
    fields: {service_type: mo-csfb, csfb_response: null}
    security_header: integrity
    within: 5s
  - {expect: service-reject, fields: {cause: cs-service-temporarily-not-available, t3442: 1m}}
  - {call: POST /v1/ues/$imsi/release, allow: [tracking-area-update-request]}
  - {name: T3442 runs out, wait: 61s}

postamble:
  - state: 1
