# How each uplink message is spoilt, besides being dropped and given a bad MAC.
#   timer:    the seconds that its sender or its receiver allows for it; it is delayed by one more
#   changes:  merge patches that no correct UE could send. One that changes nothing is left out
#   edits:    for S1AP, patches of what a message's fields do not show. Its `changes` add no field
#   holding:  further changes, by the name of a message that is nested in it
nas:
  attach-request:
    timer: 15 # T3410
    changes:
      attach-type: {attach_type: emergency}
      identity: {identity: {guti: null, imsi: "001019999999998"}}
      ksi: {ksi: 5}
      no-algorithms: {ue_network_capability: {eia: []}}
      esm-ebi: {esm: {ebi: 14}}
      esm-pti: {esm: {pti: 0}}
      esm-request-type: {esm: {request_type: emergency}}
      esm-handover: {esm: {request_type: handover}}
  attach-complete:
    timer: 6 # T3450
    changes:
      esm-ebi: {esm: {ebi: 14}}
      esm-pti: {esm: {pti: 99}}
      esm-message: {esm: {message: modify-eps-bearer-context-accept}}
  authentication-response:
    timer: 6 # T3460
    changes:
      res: {res: "0123456789abcdef"}
  authentication-failure:
    timer: 6 # T3460
    changes:
      cause: {cause: 26}
      auts: {auts: "0123456789abcdef0123456789ab"}
  security-mode-reject:
    timer: 6 # T3460
    changes:
      cause: {cause: 24}
  security-mode-complete:
    timer: 6 # T3460
    changes:
      no-imeisv: {imeisv: null}
  identity-response:
    timer: 6 # T3470
    changes:
      identity: {identity: {imsi: null, imei: null, imeisv: null, tmsi: "01234567"}}
  detach-request:
    timer: 15 # T3421
    changes:
      detach-type: {detach_type: imsi}
      identity: {identity: {imsi: null, guti: 001-01-8001-01-01234567}}
      ksi: {ksi: 5}
      mapped: {mapped: true}
      no-switch-off: {switch_off: false}
      switch-off: {switch_off: true}
  detach-accept:
    timer: 6 # T3422
  service-request:
    timer: 5 # T3417. Its KSI and sequence number are part of its protection, not of a patch
  extended-service-request:
    timer: 5 # T3417
    changes:
      identity: {identity: {tmsi: "01234567"}}
      ksi: {ksi: 5}
  control-plane-service-request:
    timer: 5 # T3417
    changes:
      ksi: {ksi: 5}
  tracking-area-update-request:
    timer: 15 # T3430
    changes:
      ksi: {ksi: 5}
      old-guti: {old_guti: 001-01-8001-01-01234567}
  tracking-area-update-complete:
    timer: 6 # T3450
  cp-ack:
    timer: 10 # TC1N
    changes:
      <<: &transaction
        reserved-ti: {ti: 7}
        ti-flag-set: {ti_flag: true}
        ti-flag-clear: {ti_flag: false}
      other-ti: {ti: 5}
      cp-error: {message: cp-error, cause: 111}
  cp-data:
    timer: 20 # none: as long as a step waits
    changes: *transaction
    holding:
      rp-ack:
        other-ti: {ti: 5}
        reference: {rp: {reference: 99}}
        rp-error: {rp: {message: rp-error, cause: 111, tp: null}}
        report: {rp: {tp: "0100"}}
      sms-submit:
        originator: {rp: {originator: "+15550111"}}
        no-centre: {rp: {destination: null}}
        no-tpdu: {rp: {tp: "01"}}
        recipient: {rp: {tp: {to: "5550111"}}}
        pid: {rp: {tp: {pid: 64}}}
        dcs: {rp: {tp: {dcs: 16}}}
        text: {rp: {tp: {text: other}}}

  esm-information-response:
    timer: 4 # T3489
    changes: &header
      ebi: {ebi: 14}
      pti: {pti: 99}
  activate-default-eps-bearer-context-accept: &accept
    timer: 8 # T3485, T3486 and T3495
    changes: *header
  activate-dedicated-eps-bearer-context-accept: *accept
  modify-eps-bearer-context-accept: *accept
  deactivate-eps-bearer-context-accept: *accept
  activate-default-eps-bearer-context-reject: &reject
    timer: 8
    changes:
      <<: *header
      cause: {cause: 31}
  activate-dedicated-eps-bearer-context-reject: *reject
  modify-eps-bearer-context-reject: *reject
  pdn-connectivity-request:
    timer: 8 # T3482
    changes:
      ebi: {ebi: 14}
      pti: {pti: 0}
      request-type: {request_type: handover}
      apn: {apn: elsewhere}
  pdn-disconnect-request:
    timer: 6 # T3492
    changes: &request
      ebi: {ebi: 14}
      pti: {pti: 0}
      linked-ebi: {linked_ebi: 14}
  bearer-resource-allocation-request:
    timer: 8 # T3480
    changes: *request
  bearer-resource-modification-request:
    timer: 8 # T3481
    changes: *request
  esm-data-transport:
    timer: 60 # none: as long as a step waits
    changes: *header

  activate-test-mode-complete: &test-control
    timer: 8
  deactivate-test-mode-complete: *test-control
  close-ue-test-loop-complete: *test-control
  open-ue-test-loop-complete: *test-control

s1ap:
  initial-ue-message:
    timer: 5 # s1_guard, and what the scenarios allow for any answer
    edits: &edits
      criticality: {criticality: notify}
    changes:
      no-nas: {nas_pdu: null}
      rrc-cause: {rrc_cause: emergency}
      no-s-tmsi: {s_tmsi: null}
      <<: &location
        tac: {tai: {tac: 999}}
        cell: {ecgi: {cell_id: 99999999}}
  uplink-nas-transport:
    timer: 8 # T3485
    edits: *edits
    changes:
      <<: [*location, &ids {mme-id: {mme_ue_id: 4100000000}, enb-id: {enb_ue_id: 16100000}}]
  ue-capability-info-indication:
    timer: 9
    edits: *edits
    changes: {<<: *ids, no-capability: {ue_radio_capability: null}}
  location-report:
    timer: 5
    edits: *edits
    changes: {<<: [*ids, *location], other-cell: {ecgi: {plmn: 999-99}}}
  ue-context-release-request: &with-cause
    timer: 120
    edits: *edits
    changes: {<<: *ids, no-cause: {cause: null}}
  ue-context-release-complete: &for-a-ue
    timer: 5
    edits: {<<: *edits, id-criticality: {criticalities: {mme_ue_id: reject}}}
    changes: *ids
  initial-context-setup-failure: {<<: *with-cause, timer: 5}
  ue-context-modification-response:
    <<: *for-a-ue
    changes:
      <<:
        - *ids
        - &reported-ie
          no-ies: {diagnostics: {ies: null}}
          ie-id: {diagnostics: {ies: {"0": {id: 59999}}}}
          ie-criticality: {diagnostics: {ies: {"0": {criticality: ignore}}}}
  ue-context-modification-failure:
    <<: *for-a-ue
    changes: {<<: [*ids, *reported-ie], no-cause: {cause: null}}
  initial-context-setup-response: &with-e-rabs
    <<: *for-a-ue
    changes:
      <<: *ids
      no-e-rabs: {e_rabs: null}
      e-rab-id: {e_rabs: {"0": {e_rab_id: 15}}}
      no-failed-e-rabs: {e_rabs_failed: null}
      failed-e-rab-id: {e_rabs_failed: {"0": {e_rab_id: 15}}}
  e-rab-setup-response: *with-e-rabs
  e-rab-modify-response: *with-e-rabs
  e-rab-release-response: *with-e-rabs

  s1-setup-request:
    timer: 5
    edits: {<<: *edits, order: {order: [default_paging_drx]}}
    changes:
      enb-id: {global_enb_id: {enb_id: {value: 999}}}
      no-drx: {default_paging_drx: null}
      no-areas: {supported_tas: null}
  enb-configuration-update: {timer: 10, edits: *edits}
  mme-configuration-update-acknowledge: {timer: 5, edits: *edits}
  mme-configuration-update-failure:
    timer: 5
    edits: *edits
    changes: {<<: *reported-ie, no-cause: {cause: null}}
  reset:
    timer: 10
    edits: *edits
    changes: {no-cause: {cause: null}, no-type: {reset_type: null}}
  reset-acknowledge:
    timer: 5
    edits: *edits
    changes:
      <<: *reported-ie
      no-connections: {connections: null}
      mme-id: {connections: {"0": {mme_ue_id: 4100000000}}}
      no-enb-id: {connections: {"0": {enb_ue_id: null}}}
  error-indication:
    timer: 5
    edits: *edits
    changes:
      <<: [*ids, *reported-ie]
      cause: {cause: om-intervention}
      procedure-code: {diagnostics: {procedure_code: 99}}
      triggering-message: {diagnostics: {triggering_message: unsuccessful-outcome}}
      procedure-criticality: {diagnostics: {procedure_criticality: ignore}}
  write-replace-warning-response: &of-a-warning
    timer: 5
    edits: *edits
    changes:
      message-id: {message_id: 4370}
      serial-number: {serial_number: 1}
      no-area: {completed: null}
      nothing-cancelled: {cancelled: null}
  kill-response: *of-a-warning
