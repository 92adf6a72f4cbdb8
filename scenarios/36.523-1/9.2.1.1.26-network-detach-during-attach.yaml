title: The network detaches a UE that is attaching
description: >-
  TS 36.523-1 9.2.1.1.26. In the suite's release a UE ignores "re-attach required" during an attach.
  Since then TS 24.301 5.5.1.2.6 has it detach and attach anew. Either passes here, but not a
  mixture. That collision has an attach of its own, whose request the MME delays.
tags: [36.523-1, emm, attach, detach]
strict: true
purposes:
  1: The UE accepts "re-attach not required", and gives the attach up.
  2: After cause 7 and a switch-off, it attaches without protection.
  3: After "re-attach required" it ends up attached.
requires: {mmemu_Stored_Context: true}
config: {profile: ts-36.508}

preamble:
  - state: 1
  - state: 2
  - state: 1

steps:
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-request}, action: drop, times: 1}
  - {name: step 1, operator: switch-on, await: false}
  - {name: step 2, expect: attach-request, verified: true, within: 5m}
  - name: step 3
    call: POST /v1/ues/$imsi/nas
    body:
      security_header: ciphered
      message: {message: detach-request, detach_type: reattach-not-required, cause: 7}
  - {name: step 4, purpose: 1, expect: detach-accept, security_header: ciphered, within: 6s}
  - {name: step 5, expect: ue-context-release-complete}
  - {name: step 6, state: 1}
  - operator: switch-on
  - name: step 7
    purpose: 2
    expect: attach-request
    security_header: plain
    fields: {identity: {imsi: $imsi}}
    within: 5m
  - expect: attach-complete
  - wait: 2s
  - state: 1

  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-request}, action: delay, delay: 3s, times: 1}
  - {operator: switch-on, await: false}
  - {expect: attach-request, verified: true, within: 5m}
  - name: step 13
    call: POST /v1/ues/$imsi/nas
    body: {security_header: ciphered, message: {message: detach-request, detach_type: reattach-required}}
  - purpose: 3
    one_of:
      - name: it goes on with its attach
        steps:
          - expect: authentication-response
          - {name: step 15, expect: attach-complete}
          - {name: step 16, never: detach-accept, within: 5s}
      - name: it detaches, and its answer may be lost as it leaves the connection
        steps:
          - optional:
              - expect: detach-accept
              - {operator: attach, requires: {pc_Automatic_Re_Attach: false}}
          - {expect: attach-request, verified: true}
          - expect: attach-complete

postamble:
  - state: 1
