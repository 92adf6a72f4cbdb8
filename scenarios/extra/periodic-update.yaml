title: An idle UE updates at each expiry of T3412
description: >-
  One of mmemu's own scenarios, and no 3GPP test case. TS 24.301 5.3.5. T3412 is one minute, and is
  judged within 10%.
tags: [extra, emm, tau, timer, iot, slow]
strict: true
purposes:
  1: The UE updates one period after it has gone idle.
  2: A connection stops the timer, and its release starts a whole new period.
config:
  timers: {t3412: 1m}
  iot: {t3412_extended: 1m, psm: false, edrx: false}

preamble:
  - state: 1
  - state: 3

steps:
  - call: POST /v1/ues/$imsi/release
  - {expect: ue-context-release-complete, save: {idle: /time}}
  - purpose: 1
    expect: tracking-area-update-request
    fields: {update_type: periodic}
    since: $idle
    after: 1m
  - expect: tracking-area-update-accept
  - expect: ue-context-release-complete
  - wait: 20s
  - call: POST /v1/ues/$imsi/page
  - call: POST /v1/ues/$imsi/release
  - {expect: ue-context-release-complete, save: {idle: /time}}
  - purpose: 2
    expect: tracking-area-update-request
    fields: {update_type: periodic}
    since: $idle
    after: 1m
  - expect: tracking-area-update-accept

postamble:
  - state: 1
