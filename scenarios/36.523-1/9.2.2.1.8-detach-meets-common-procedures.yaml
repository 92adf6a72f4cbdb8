title: The network starts common procedures while the UE detaches
description: >-
  TS 36.523-1 9.2.2.1.8. The suite has a normal detach from idle mode for each of the four
  procedures. Here one detach of a connected UE meets them all, within its T3421.
tags: [36.523-1, emm, detach]
strict: true
purposes:
  1: During a switch-off the UE ignores a GUTI reallocation, and then answers no paging.
  2: During a normal detach it ignores a GUTI reallocation.
  3: During a normal detach it answers an identity request.
  4: During a normal detach it answers a security mode command.
  5: During a normal detach it answers a challenge.
requires: {pc_SwitchOnOff: true}
config: {profile: ts-36.508, iot: {psm: false, edrx: false}}

preamble:
  - state: 1
  - state: 2

steps:
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: detach-request}, action: drop, times: 1}
  - {name: step 1, operator: switch-off, await: false, allow: [pdn-disconnect-request]}
  - {name: step 2, expect: detach-request, fields: {switch_off: true}}
  - name: step 3
    call: POST /v1/ues/$imsi/nas
    body: &reallocation
      security_header: ciphered
      message: {message: guti-reallocation-command, guti: 001-01-8001-01-0badbad0}
    reply: {result: "*"}
    allow: [paging]
  - {name: step 4, purpose: 1, never: guti-reallocation-complete, within: 6s}
  - call: POST /v1/ues/$imsi/release
  - {name: step 5, purpose: 1, call: POST /v1/ues/$imsi/page, reply: {result: timeout}, allow: [paging]}

  - {name: step 6, operator: switch-on}
  - {expect: attach-request, within: 5m}
  - {expect: security-mode-command, save: {command: /fields}}
  - expect: attach-complete
  - wait: 2s
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: detach-request}, action: hold, times: 1}
    save: {detach: /id}
  - {name: step 7, operator: detach, await: false, allow: [pdn-disconnect-request]}
  - {name: step 8, expect: detach-request, fields: {switch_off: false, detach_type: {one_of: [eps, combined]}}, within: 14s}
  - {name: step 10, call: POST /v1/ues/$imsi/nas, body: *reallocation}
  - {name: step 11, purpose: 2, never: guti-reallocation-complete, within: 6s}
  - {name: step 34, call: POST /v1/ues/$imsi/identify, body: {type: imsi}}
  - {name: step 35, purpose: 3, expect: identity-response, fields: {identity: {imsi: $imsi}}}
  - {name: step 26, call: POST /v1/ues/$imsi/nas, body: {security_header: integrity-new, message: $command}}
  - {name: step 27, purpose: 4, expect: security-mode-complete, verified: true, within: 6s}
  - name: so that no new keys follow
    call: POST /v1/rules
    body: {match: {imsi: $imsi, message: security-mode-command}, action: drop, times: 1}
  - {name: step 18, call: "POST /v1/ues/$imsi/authenticate?wait=false"}
  - {name: step 19, purpose: 5, expect: authentication-response, security_header: ciphered, within: 6s}
  - {name: the RES is right, purpose: 5, never: authentication-reject, within: 100ms}
  - call: POST /v1/rules/$detach/release
  - {name: step 36, expect: detach-accept}
  - {name: step 37, expect: ue-context-release-complete}

postamble:
  - state: 1
