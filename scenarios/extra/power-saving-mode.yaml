title: A UE in power saving mode sleeps between its updates
description: >-
  One of mmemu's own scenarios, and no 3GPP test case. TS 24.301 5.3.11 allows the UE to stop
  listening when T3324 ends, and this scenario asks that it does.
tags: [extra, emm, psm, timer, iot, slow]
strict: true
purposes:
  1: The UE answers paging while T3324 runs.
  2: The UE does not answer paging after that.
  3: The UE wakes up at T3412, and asks for power saving mode again.
requires: {pc_ePSM: true}
config:
  timers: {t3412: 1m, t3413: 5s}
  paging_retransmissions: 0
  iot: {psm: true, t3324: 20s, t3412_extended: 1m, edrx: false}
virtual_ue: {t3324: 10s, t3412: 10m}

preamble:
  - state: 1
  - state: 3
  - {expect: attach-accept, fields: {t3324: 20s}}

steps:
  - call: POST /v1/ues/$imsi/release
  - wait: 15s
  - call: POST /v1/ues/$imsi/page
  - purpose: 1
    one_of:
      - expect: service-request
      - expect: extended-service-request
      - expect: control-plane-service-request
  - call: POST /v1/ues/$imsi/release
  - {expect: ue-context-release-complete, save: {idle: /time}}
  - wait: 25s
  - purpose: 2
    call: POST /v1/ues/$imsi/page
    body: {force: true}
    reply: {result: timeout}
    allow: [paging]
  - purpose: 3
    expect: tracking-area-update-request
    fields: {update_type: periodic, t3324: "*"}
    since: $idle
    after: 1m
  - expect: tracking-area-update-accept

postamble:
  - state: 1
