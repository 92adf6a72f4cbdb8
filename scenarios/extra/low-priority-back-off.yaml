title: A low priority UE backs off from a congested MME
description: >-
  One of mmemu's own scenarios, and no 3GPP test case. TS 24.301 5.3.9 and 5.5.3.2.5. The request
  that is refused is a periodic update, so nobody has to operate the UE.
tags: [extra, emm, back-off, timer, iot, slow]
strict: true
purposes:
  1: The UE says that its request has low priority, to the eNB and to the MME.
  2: After cause 22 the UE waits for T3346, and then updates.
requires: {pc_LAP: true}
config:
  timers: {t3412: 30s}
  iot: {t3412_extended: 30s, psm: false, edrx: false}
  congestion: {t3346: 1m}
virtual_ue: {low_priority: true, retries: true}

preamble:
  - state: 1
  - state: 3
  - {call: PATCH /v1/config, body: {congestion: {emm: low-priority}}}

steps:
  - call: POST /v1/ues/$imsi/release
  - {expect: ue-context-release-complete, save: {idle: /time}}
  - purpose: 1
    steps:
      - expect: initial-ue-message
        fields: {rrc_cause: delay-tolerant-access}
        requires: {pc_NB_FDD: false}
      - expect: tracking-area-update-request
        fields: {device_properties: {low_priority: true}}
        since: $idle
        after: 30s
  - {expect: tracking-area-update-reject, fields: {cause: congestion, t3346: 1m}}
  - {call: PATCH /v1/config, body: {congestion: {emm: nobody}}}
  - {purpose: 2, expect: tracking-area-update-request, after: 1m}
  - expect: tracking-area-update-accept

postamble:
  - {call: PATCH /v1/config, body: {congestion: {emm: nobody}}}
  - state: 1
