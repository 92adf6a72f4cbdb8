# TS 36.508 4.5.3A.
title: Radio bearer establishment in test mode, state 2A to state 3A
config: {profile: ts-36.508}

preamble:
  - {state: 2a, mode: a}

steps:
  - state: 3a
  - expect: paging
  - {expect: service-request, verified: true}
  - {expect: initial-context-setup-response, fields: {e_rabs: [{e_rab_id: 5}]}}
  - call: GET /v1/ues/$imsi
    reply: {ecm_state: connected, test_mode: a, test_loop: null}
  - call: GET /v1/sim/ues/$imsi
    reply: {ecm_state: connected, test_mode: a, test_loop: null}

postamble:
  - state: 1
