title: An idle UE answers paging for a CS call
description: >-
  TS 36.523-1 9.3.2.2.
  The network refuses each call for a minute, so that the UE stays on E-UTRAN, where it may update
  its tracking area meanwhile.
tags: [36.523-1, emm, csfb]
strict: true
purposes:
  1: The UE connects for mobile terminating access, and accepts the fallback.
requires: {pc_CS_Fallback: true}
config:
  profile: ts-36.508
  iot: {control_plane: false}
  cs_fallback: {accept: false, cause: cs-service-temporarily-not-available, t3442: 1m}
virtual_ue: {attach_type: combined}

preamble:
  - state: 2

steps:
  - {purpose: 1, call: POST /v1/ues/$imsi/cs-page, body: {fall_back: false, patience: 5s}}
  - {expect: paging, fields: {cn_domain: cs}, save: {s_tmsi: /fields/ue_paging_id/s_tmsi}}
  - {purpose: 1, expect: initial-ue-message, fields: {rrc_cause: mt-access, s_tmsi: $s_tmsi}}
  - purpose: 1
    expect: extended-service-request
    fields: {service_type: mt-csfb, csfb_response: accepted}
    security_header: integrity
    within: 5s
  - {expect: service-reject, fields: {cause: cs-service-temporarily-not-available, t3442: 1m}}
  - {call: POST /v1/ues/$imsi/release, allow: [tracking-area-update-request]}
  - {name: T3442 runs out, wait: 61s}

postamble:
  - state: 1
