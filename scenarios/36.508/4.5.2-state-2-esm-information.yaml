title: UE registration with ESM information
description: TS 36.508 table 4.5.2.3-1, steps 9a1 and 9a2.
tags: [emm, esm, attach]
strict: true
purposes:
  1: The UE holds back its APN until NAS is secured, and gives its ESM information when asked.
requires: {mmemu_ESM_Information: true}
config: {profile: ts-36.508}
virtual_ue: {esm_information: true, apn: ims}

preamble:
  - state: 1

steps:
  - state: 2
  - name: step 4
    purpose: 1
    expect: attach-request
    fields:
      esm: {message: pdn-connectivity-request, esm_information_transfer: true, apn: null}
    save: {pti: /fields/esm/pti}
  - never: esm-information-request
  - {name: step 8, expect: security-mode-complete}
  - {name: step 9a1, expect: esm-information-request, fields: {ebi: 0, pti: $pti}}
  - name: step 9a2
    purpose: 1
    expect: esm-information-response
    security_header: ciphered
    fields: {pti: $pti}
  - {name: step 14, expect: attach-accept, fields: {esm: {pti: $pti}}}
  - {name: step 16, expect: attach-complete}
  - {name: step 17, expect: ue-context-release-command}
  - name: the APN that it was set up with, and reference default context 2
    only: virtual
    call: GET /v1/ues/$imsi/bearers/5
    reply: {apn: ims, qos: {qci: 5}}

postamble:
  - state: 1
