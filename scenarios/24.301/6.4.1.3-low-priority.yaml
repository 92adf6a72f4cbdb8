# TS 24.301 6.4.1.3, its last paragraph.
title: The MME stores the low priority indicator in the default bearer context
only: virtual
virtual_ue: {low_priority: true}

steps:
  - state: 3
  - {call: GET /v1/ues/$imsi/bearers/5, reply: {state: active, low_priority: true}}

postamble:
  - state: 1
