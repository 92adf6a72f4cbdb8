title: UE registration with test mode activation, state 1 to state 2A
description: TS 36.508 table 4.5.2A.3-1.
tags: [emm, attach, test-mode]
strict: true
purposes:
  1: The UE confirms test mode during its attach, and completes the attach.
  2: The UE is then in test mode.
requires: {mmemu_Test_Mode: true, pc_AttachWithPDN: true, pc_S1_U_DataTransfer: true}
config: {profile: ts-36.508, iot: {control_plane: false}}

preamble:
  - state: 1

steps:
  - {state: 2a, mode: a}
  - {name: step 4, expect: attach-request}
  - {name: step 5, expect: authentication-request}
  - {name: step 6, expect: authentication-response}
  - {name: step 7, expect: security-mode-command}
  - {name: step 8, expect: security-mode-complete}
  - optional:
      - {name: step 9a1, expect: esm-information-request}
      - {name: step 9a2, expect: esm-information-response}
  - never: attach-accept
  - {name: step 9b, expect: activate-test-mode, hex: 0f8400}
  - expect: DLInformationTransfer
  - {name: step 9c, expect: ULInformationTransfer}
  - {purpose: 1, expect: activate-test-mode-complete, security_header: ciphered, verified: true}
  - name: the NAS message of step 14
    expect: attach-accept
    fields: {esm: {message: activate-default-eps-bearer-context-request, ebi: 5}}
  - {name: steps 10 to 14 in S1AP, expect: initial-context-setup-request}
  - {name: step 10, expect: SecurityModeCommand}
  - {name: step 11, expect: SecurityModeComplete}
  - {name: step 12, expect: UECapabilityEnquiry}
  - {name: step 13, expect: UECapabilityInformation}
  - {name: step 14, expect: RRCConnectionReconfiguration}
  - {name: step 15, expect: RRCConnectionReconfigurationComplete}
  - name: step 16
    purpose: 1
    expect: attach-complete
    fields: {esm: {message: activate-default-eps-bearer-context-accept, ebi: 5}}
  - {name: step 17, expect: ue-context-release-command}
  - expect: RRCConnectionRelease
  - {call: GET /v1/ues/$imsi, reply: {emm_state: registered, test_mode: a}}
  - {purpose: 2, call: GET /v1/sim/ues/$imsi, reply: {test_mode: a}}

postamble:
  - state: 1
