title: The network's name and time
description: >-
  TS 36.523-1 9.1.5.1. What the UE shows its user is read from the device, where that can be done. A
  USIM that names the operator itself overrides the network's names. The postamble sends the true
  time.
tags: [36.523-1, emm]
strict: true
purposes:
  1: The UE takes EMM INFORMATION without an EMM STATUS.
  2: It keeps the network's full name.
  3: It keeps the network's short name.
  4: It keeps the local time zone.
  5: It keeps the universal time.
requires: {pc_EMM_Information: true}
config: {profile: ts-36.508}

preamble:
  - state: 1
  - state: 3

steps:
  - name: step 1
    call: POST /v1/ues/$imsi/nas
    body:
      message:
        message: emm-information
        full_name: Bench Network 12
        short_name: Bench 12
        time_zone: "+02:00"
        time: {utc: "2030-06-15T09:10:00Z", zone: "+02:00"}
        daylight_saving: 1
  - {name: step 2, purpose: 1, never: emm-status, within: 5s}
  - name: step 3a1
    purpose: 2
    requires: {pc_FullNameNetwork: true}
    call: GET /v1/sim/ues/$imsi
    reply: {emm_information: {full_name: Bench Network 12}}
  - name: step 3b1
    purpose: 3
    requires: {pc_ShortNameNetwork: true}
    call: GET /v1/sim/ues/$imsi
    reply: {emm_information: {short_name: Bench 12}}
  - name: step 3c1
    purpose: 4
    requires: {pc_LocalTimeZone: true}
    call: GET /v1/sim/ues/$imsi
    reply: {emm_information: {time_zone: "+02:00"}}
  - name: step 3d1
    purpose: 5
    requires: {pc_UniversalAndLocalTimeZone: true}
    call: GET /v1/sim/ues/$imsi
    reply: {emm_information: {time: {utc: "2030-06-15T09:1*"}}}

postamble:
  - call: POST /v1/ues/$imsi/emm-information
  - state: 1
