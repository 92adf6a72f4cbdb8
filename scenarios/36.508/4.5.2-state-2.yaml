title: UE registration, state 1 to state 2
description: >-
  TS 36.508 table 4.5.2.3-1, every step. A UE that asks for a combined attach gets one. NAS and S1AP
  messages are in the order in which the MME sees them, so an RRC message may follow the NAS message
  that it carries.
tags: [emm, attach]
strict: true
purposes:
  1: Switched on, the UE attaches with the default contents, and accepts its default bearer.
requires: {pc_AttachWithPDN: true, pc_S1_U_DataTransfer: true}
config:
  iot: {control_plane: false}
  profile: ts-36.508
  attach: {release: true}

preamble:
  - state: 1

steps:
  - operator: switch-on
  - {name: step 1, expect: SystemInformation}
  - {name: step 2, expect: RRCConnectionRequest}
  - {name: step 3, expect: RRCConnectionSetup}
  - {name: step 4, expect: RRCConnectionSetupComplete}
  - expect: attach-request
    fields: {attach_type: {one_of: [eps, combined]}, esm: {message: pdn-connectivity-request}}
    save: {pti: /fields/esm/pti}
    within: 5m
  - {name: step 5, expect: authentication-request}
  - expect: DLInformationTransfer
  - {name: step 6, expect: ULInformationTransfer}
  - expect: authentication-response
  - {name: step 7, expect: security-mode-command}
  - expect: DLInformationTransfer
  - {name: step 8, expect: ULInformationTransfer}
  - {expect: security-mode-complete, verified: true}
  - optional:
      - {name: step 9a1, expect: esm-information-request}
      - {name: step 9a2, expect: esm-information-response}
  - never: activate-test-mode
  - name: the NAS message of step 14
    expect: attach-accept
    fields:
      t3412: deactivated
      guti: "*"
      network_features: {ims_voice: true}
      esm: {message: activate-default-eps-bearer-context-request, ebi: 5, pti: $pti}
  - name: steps 10 to 14 in S1AP
    expect: initial-context-setup-request
    fields: {e_rabs: [{e_rab_id: 5, nas: {message: attach-accept}}], ue_radio_capability: null}
  - {name: step 10, expect: SecurityModeCommand}
  - {name: step 11, expect: SecurityModeComplete}
  - {name: step 12, expect: UECapabilityEnquiry}
  - {name: step 13, expect: UECapabilityInformation}
  - {name: step 14, expect: RRCConnectionReconfiguration}
  - {name: step 15, expect: RRCConnectionReconfigurationComplete}
  - any_order:
      - {name: step 13, expect: ue-capability-info-indication}
      - {name: step 15, expect: initial-context-setup-response}
      - name: step 16
        purpose: 1
        expect: attach-complete
        fields: {esm: {message: activate-default-eps-bearer-context-accept, ebi: 5}}
  - {name: step 17, expect: ue-context-release-command}
  - expect: RRCConnectionRelease
  - expect: ue-context-release-complete
  - {call: GET /v1/ues/$imsi, reply: {emm_state: registered, test_mode: null}}

postamble:
  - state: 1
