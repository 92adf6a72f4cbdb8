title: A combined attach is accepted for EPS only, with cause 16 or 17
description: >-
  TS 36.523-1 9.2.1.2.3. The suite has a third round with cause 22. That is left out, because TS
  24.301 5.5.1.3.4.3 now has the UE go straight to T3402 there. A voice-centric UE gets the CS
  domain at its fourth update, as it might leave E-UTRAN after a fifth refusal.
tags: [36.523-1, emm, attach, tau, slow]
strict: true
purposes:
  1: The UE completes the attach.
  2: It asks for the CS domain again by a combined update, four times, each at T3411.
  3: Unless it is voice-centric, it then asks at the network's T3402, and answers paging.
requires: {pc_Combined_Attach: true}
config: {profile: ts-36.508, timers: {t3402: 30s}, attach: {release: true}}
virtual_ue: {attach_type: combined, retries: true}

preamble:
  - state: 1
  - state: 2

steps:
  - repeat: {cause: [16, 17]}
    steps:
      - state: 1
      - {call: PATCH /v1/config, body: {attach: {combined: never}}}
      - call: POST /v1/rules
        body: {match: {imsi: $imsi, message: attach-accept}, action: patch, patch: {cause: $cause}, times: 1}
      - call: POST /v1/rules
        body: {match: {imsi: $imsi, message: tracking-area-update-accept}, action: patch, patch: {cause: $cause}}
        save: {refusals: /id}
      - {name: step 1, operator: switch-on}
      - {name: step 2, expect: attach-request, fields: {attach_type: combined}, within: 5m}
      - {name: step 7, expect: attach-accept, fields: {result: eps-only, cause: $cause}}
      - {name: step 8, purpose: 1, expect: attach-complete}
      - name: steps 10 to 15
        purpose: 2
        repeat: 3
        steps:
          - &at_t3411
            expect: tracking-area-update-request
            fields: {update_type: combined-with-imsi-attach}
            after: 10s
          - &refused {expect: tracking-area-update-accept, fields: {cause: $cause}}
      - name: steps 16 to 17a2
        requires: {pc_CS_PS_voice_centric: false}
        steps: [*at_t3411, *refused]
      - call: DELETE /v1/rules/$refusals
      - {call: PATCH /v1/config, body: {attach: {combined: as-requested}}}
      - name: step 16
        requires: {pc_CS_PS_voice_centric: true}
        steps: [*at_t3411]
      - name: step 17a3
        purpose: 3
        requires: {pc_CS_PS_voice_centric: false}
        expect: tracking-area-update-request
        fields: {update_type: combined-with-imsi-attach}
        after: 30s
      - {name: step 17a4 or 17b1, expect: tracking-area-update-accept, fields: {result: combined}}
      - expect: tracking-area-update-complete
      - {name: step 17a6, call: POST /v1/ues/$imsi/release}
      - {name: step 17a7, call: POST /v1/ues/$imsi/page}

postamble:
  - state: 1
