title: The UE is switched off while idle
description: >-
  TS 36.523-1 9.2.2.1.1. A UE that is registered for IMS may first ask for service, to leave IMS.
tags: [36.523-1, emm, detach]
strict: true
purposes:
  1: The UE sends a DETACH REQUEST for a switch-off, with its GUTI.
  2: Switched on, it still has its security context.
requires: {pc_SwitchOnOff: true, mmemu_Stored_Context: true}
config: {profile: ts-36.508}

preamble:
  - state: 1
  - state: 2
  - {call: GET /v1/ues/$imsi, save: {guti: /guti, ksi: /security/ksi}}

steps:
  - {name: step 1, operator: switch-off, allow: [pdn-disconnect-request]}
  - name: step 2, the establishment cause
    purpose: 1
    requires: {pc_LAP: false, pc_IMS: false}
    expect: initial-ue-message
    fields: {rrc_cause: mo-signalling}
  - {name: step 2, purpose: 1, expect: detach-request, verified: true, fields: {switch_off: true, identity: {guti: $guti}}}
  - expect: ue-context-release-complete
  - {name: step 8, operator: switch-on}
  - {name: step 9, purpose: 2, expect: attach-request, verified: true, fields: {ksi: $ksi}, within: 5m}
  - {name: steps 10 to 21, expect: attach-complete}

postamble:
  - state: 1
