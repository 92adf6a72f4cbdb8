title: A UE calls again once T3442 has run out
description: >-
  TS 36.523-1 9.3.1.12a.
  The network refuses each call for a minute, so that the UE stays on E-UTRAN, where it may update
  its tracking area meanwhile.
tags: [36.523-1, emm, csfb]
strict: true
purposes:
  1: After cause 39 and the time that came with it, the UE asks for CS fallback again.
requires: {pc_CS_Fallback: true}
config:
  profile: ts-36.508
  iot: {control_plane: false}
  cs_fallback: {accept: false, cause: cs-service-temporarily-not-available, t3442: 1m}
virtual_ue: {attach_type: combined}

preamble:
  - state: 2

steps:
  - {call: POST /v1/ues/$imsi/cs-page, body: {fall_back: false, patience: 5s}}
  - {expect: initial-ue-message, fields: {rrc_cause: mt-access}}
  - expect: extended-service-request
    fields: {service_type: mt-csfb, csfb_response: accepted}
    security_header: integrity
    within: 5s
  - {expect: service-reject, fields: {cause: cs-service-temporarily-not-available, t3442: 1m}}
  - {call: POST /v1/ues/$imsi/release, allow: [tracking-area-update-request]}
  - {name: T3442 runs out, wait: 61s}
  - operator: call
  - {purpose: 1, expect: initial-ue-message, fields: {rrc_cause: mo-data}, within: 5s}
  - purpose: 1
    expect: extended-service-request
    fields: {service_type: mo-csfb, csfb_response: null}
    security_header: integrity
    within: 5s
  - {expect: service-reject, fields: {cause: cs-service-temporarily-not-available, t3442: 1m}}
  - {call: POST /v1/ues/$imsi/release, allow: [tracking-area-update-request]}
  - {name: T3442 runs out, wait: 61s}

postamble:
  - state: 1
