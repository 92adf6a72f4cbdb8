title: An ATTACH ACCEPT without valid protection is ignored
description: >-
  TS 36.523-1 9.2.1.1.19. Rules hold the MME's own procedure back, first at the request and then at
  the accept, while three false accepts go to the UE. All this has to fit into the UE's T3410, so a
  person must press Enter as soon as the UE is on.
tags: [36.523-1, emm, attach, security]
strict: true
purposes:
  1: The UE ignores an unprotected accept before security mode control.
  2: It ignores an unprotected accept after security mode control.
  3: It ignores an accept with a wrong MAC.
  4: It takes the genuine accept, and answers paging by its GUTI.
requires: {mmemu_Stored_Context: true, pc_AttachWithPDN: true}
config: {profile: ts-36.508}

preamble:
  - state: 1
  - state: 2
  - {call: GET /v1/ues/$imsi, save: {tai: /tai}}
  - state: 1

steps:
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-request}, action: hold, times: 1}
    save: {request: /id}
  - {name: step 1, operator: switch-on, await: false}
  - {name: step 2, expect: attach-request, verified: true, save: {pti: /fields/esm/pti}, within: 5m}
  - name: step 3
    call: POST /v1/ues/$imsi/nas
    body:
      security_header: plain
      message: &false_accept
        message: attach-accept
        result: eps-only
        t3412: deactivated
        tai_list: [$tai]
        guti: 001-01-8001-01-0badbad0
        esm:
          message: activate-default-eps-bearer-context-request
          ebi: 5
          pti: $pti
          qos: {qci: 9}
          apn: internet
          address: {ipv4: 192.0.2.1}
  - {name: step 4, purpose: 1, never: attach-complete, within: 1s}
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-accept}, action: hold, times: 1}
    save: {accept: /id}
  - call: POST /v1/rules/$request/release
  - {name: step 6, expect: authentication-response}
  - {name: step 8, expect: security-mode-complete, verified: true}
  - {name: "step 13, held back", expect: attach-accept}
  - {name: step 9, call: POST /v1/ues/$imsi/nas, body: {security_header: plain, message: *false_accept}}
  - {name: step 10, purpose: 2, never: attach-complete, within: 1s}
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: attach-accept}, action: corrupt-mac, times: 1}
  - {name: step 11, call: POST /v1/ues/$imsi/nas, body: {message: *false_accept}}
  - {name: step 12, purpose: 3, never: attach-complete, within: 1s}
  - {name: step 13, call: POST /v1/rules/$accept/release}
  - {name: step 14, purpose: 4, expect: attach-complete}
  - wait: 2s
  - {name: step 15, call: POST /v1/ues/$imsi/release}
  - {name: step 16, purpose: 4, call: POST /v1/ues/$imsi/page}

postamble:
  - state: 1
