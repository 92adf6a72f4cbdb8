title: A connected UE answers the notification of a CS call
description: >-
  TS 36.523-1 9.3.2.2a.
  The network refuses each call for a minute, so that the UE stays on E-UTRAN, where it may update
  its tracking area meanwhile.
tags: [36.523-1, emm, csfb]
strict: true
purposes:
  1: The UE accepts the fallback on the connection that it has.
requires: {pc_CS_Fallback: true}
config:
  profile: ts-36.508
  iot: {control_plane: false}
  cs_fallback: {accept: false, cause: cs-service-temporarily-not-available, t3442: 1m}
virtual_ue: {attach_type: combined}

preamble:
  - state: 3

steps:
  - {purpose: 1, call: POST /v1/ues/$imsi/cs-page, body: {fall_back: false, patience: 5s}}
  - {expect: cs-service-notification, fields: {paging_identity: tmsi}}
  - purpose: 1
    expect: extended-service-request
    fields: {service_type: mt-csfb, csfb_response: accepted}
    security_header: ciphered
    within: 5s
  - {expect: service-reject, fields: {cause: cs-service-temporarily-not-available, t3442: 1m}}
  - {call: POST /v1/ues/$imsi/release, allow: [tracking-area-update-request]}
  - {name: T3442 runs out, wait: 61s}

postamble:
  - state: 1
