title: A UE with extended DRX can be paged, and keeps asking for it
description: >-
  One of mmemu's own scenarios, and no 3GPP test case. TS 24.301 5.3.12. The cycle is 20.48 s. When
  the UE listens is between it and the eNB, so only the answer is judged.
tags: [extra, emm, edrx, paging, iot, slow]
strict: true
purposes:
  1: The UE answers the first paging that has its eDRX parameters.
  2: The UE asks for extended DRX again in its update.
requires: {pc_edrx: true}
config:
  timers: {t3412: 1m}
  iot: {edrx: true, edrx_cycle: 2, paging_time_window: 1, t3412_extended: 1m, psm: false}
virtual_ue: {edrx: {cycle: 5, paging_time_window: 3}}

preamble:
  - state: 1
  - state: 2
  - {expect: attach-accept, fields: {edrx: "*"}}
  - wait: 2s

steps:
  - call: POST /v1/ues/$imsi/page
  - {expect: paging, fields: {edrx: "*"}, requires: {pc_NB_FDD: false}}
  - {expect: paging, fields: {nb_iot_edrx: "*"}, requires: {pc_NB_FDD: true}}
  - purpose: 1
    one_of:
      - expect: service-request
      - expect: extended-service-request
      - expect: control-plane-service-request
  - call: POST /v1/ues/$imsi/release
  - {expect: ue-context-release-complete, save: {idle: /time}}
  - purpose: 2
    expect: tracking-area-update-request
    fields: {update_type: periodic, edrx: "*"}
    since: $idle
    after: 1m
  - expect: tracking-area-update-accept

postamble:
  - state: 1
