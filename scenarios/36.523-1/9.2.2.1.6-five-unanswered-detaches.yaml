title: Five DETACH REQUESTs that get no answer
description: >-
  TS 36.523-1 9.2.2.1.6. The suite starts from idle mode. Here the UE is connected, because an eNB
  passes on only one message until the MME has answered. The eNB's inactivity timer must be longer
  than 17 s. A UE that has left its connection by step 13 is paged for it.
tags: [36.523-1, emm, detach, slow]
strict: true
purposes:
  1: The UE sends its request again at each of four expiries of T3421.
  2: At the fifth it detaches locally, and has no bearer left.
requires: {pc_NB_FDD: false, pc_AttachWithPDN: true}
config: {profile: ts-36.508, iot: {psm: false, edrx: false}}

preamble:
  - state: 1
  - call: POST /v1/rules
    body: {match: {imsi: $imsi, message: detach-request, direction: uplink}, action: drop}
    save: {silence: /id}
  - state: 3
  - {call: GET /v1/ues/$imsi, save: {guti: /guti, ebi: /bearers/0/ebi}}

steps:
  - {name: step 1, operator: detach, await: false, allow: [pdn-disconnect-request]}
  - name: step 2
    expect: detach-request
    fields: &normal {switch_off: false, detach_type: {one_of: [eps, combined]}, identity: {guti: $guti}}
  - name: steps 3 to 10
    purpose: 1
    repeat: 4
    steps:
      - {expect: detach-request, fields: *normal, after: 15s}
  - {name: steps 11 and 12, purpose: 2, never: detach-request, within: 17s}
  - name: steps 13 and 14
    purpose: 2
    call: POST /v1/ues/$imsi/nas
    body:
      security_header: ciphered
      message: {message: modify-eps-bearer-context-request, ebi: $ebi, pti: 0, qos: {qci: 8}}
      await: modify-eps-bearer-context-accept
      patience: 10s
    reply: {result: {not: success}}
    allow: [paging, emm-status, esm-status, modify-eps-bearer-context-reject]

postamble:
  - call: DELETE /v1/rules/$silence
  - call: POST /v1/ues/$imsi/release
  - {name: so that the MME too holds it detached, call: POST /v1/ues/$imsi/page, body: {by_imsi: true}}
  - {name: steps 15 and 16a1, state: 1}
