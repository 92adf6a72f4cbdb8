# TS 36.508 table 4.5.2.3-1, steps 9a1 and 9a2: the UE holds back its APN until NAS is secured.
title: UE registration with ESM information
only: virtual
config: {profile: ts-36.508}
virtual_ue: {esm_information: true, apn: ims}

steps:
  - state: 2
  - name: step 4
    expect: attach-request
    fields:
      esm: {message: pdn-connectivity-request, esm_information_transfer: true, apn: null}
    save: {pti: /fields/esm/pti}
  - never: esm-information-request
  - {name: step 8, expect: security-mode-complete}
  - {name: step 9a1, expect: esm-information-request, fields: {ebi: 0, pti: $pti}}
  - name: step 9a2
    expect: esm-information-response
    security_header: ciphered
    fields: {pti: $pti, apn: ims}
  - name: step 14b1, with reference default context 2
    expect: attach-accept
    fields: {esm: {pti: $pti, apn: ims, qos: {qci: 5}}}
  - {name: step 16, expect: attach-complete}
  - {name: step 17, expect: ue-context-release-command}

postamble:
  - state: 1
