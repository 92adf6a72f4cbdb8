8.2.1.2-e-rab-setup:
  1: {match: {message: e-rab-setup-request}, action: reject, e_rabs: [6]}
  2: {match: {message: activate-dedicated-eps-bearer-context-request}, action: drop}
  3: {match: {message: e-rab-setup-request}, action: reject, e_rabs: [7]}
8.2.1.4-gbr-without-rates: {1: admits-bad-e-rabs, 2: fails-e-rabs-together}
8.2.1.4-repeated-e-rab-id:
  1: admits-bad-e-rabs
  2:
    match: {message: e-rab-setup-response}
    skip: 1
    action: patch
    patch: {e_rabs_failed: null, e_rabs: [{e_rab_id: 5, address: 127.0.0.1, teid: 9}]}
  3: replaces-active-e-rab
8.2.2.2-e-rab-modify:
  1: {match: {message: e-rab-modify-request}, action: reject, e_rabs: [6]}
  2: {match: {message: modify-eps-bearer-context-request}, action: drop}
8.2.2.4-bad-modifications:
  1:
    match: {message: e-rab-modify-response}
    action: patch
    patch: {e_rabs_failed: null, e_rabs: [{e_rab_id: 10}]}
    times: 1
  2:
    match: {message: e-rab-modify-response}
    skip: 1
    action: patch
    patch: {e_rabs_failed: null, e_rabs: [{e_rab_id: 5}]}
    times: 1
  3: admits-bad-e-rabs
8.2.3.2-e-rab-release:
  1: {match: {message: e-rab-release-command}, action: reject, e_rabs: [6]}
  2: {match: {message: e-rab-release-command}, action: patch, patch: {nas_pdu: null}}
  3: keeps-e-rabs
8.2.3.3-bad-releases:
  1:
    match: {message: e-rab-release-response}
    action: patch
    patch: {e_rabs_failed: null, e_rabs: [{e_rab_id: 10}]}
    times: 1
  2:
    match: {message: e-rab-release-response}
    skip: 1
    action: patch
    patch: {e_rabs_failed: [{e_rab_id: 6, cause: multiple-e-rab-id-instances}]}

8.3.1.2-initial-context-setup:
  1: {match: {message: initial-context-setup-request}, action: reject}
  2: {match: {message: initial-context-setup-request}, action: patch, patch: {ue_radio_capability: "00"}}
  3: {match: {message: initial-context-setup-response}, action: patch, patch: {e_rabs: {"0": {teid: 9}}}}
8.3.1.3-no-non-gbr-e-rab:
  1: {match: {message: initial-context-setup-request}, action: patch, patch: {e_rabs: {"0": {qos: {qci: 9}}}}}
8.3.1.4-no-common-algorithm: {1: ignores-algorithms}
8.3.1.4-one-bad-e-rab: {1: [admits-bad-e-rabs, fails-e-rabs-together]}
8.3.2.2-release-request:
  1: {match: {message: ue-context-release-request}, action: patch, patch: {cause: null}}
  2: &deaf-to-release {match: {message: ue-context-release-command}, action: drop}
8.3.3.2-context-release: {1: *deaf-to-release, 2: keeps-contexts}
8.3.3.2-release-by-mme-id:
  1: {match: {message: ue-context-release-complete}, action: patch, patch: {enb_ue_id: null}}
8.3.4.2-context-modification:
  1: {match: {message: ue-context-modification-request}, action: reject}
8.3.4.4-fallback-with-security:
  1: {match: {message: ue-context-modification-request}, action: patch, patch: {cs_fallback: null}}

8.5.2-paging:
  1: {match: {message: paging}, action: drop} # at every eNB that is paged
  2: {match: {message: initial-ue-message}, action: patch, patch: {s_tmsi: {m_tmsi: 1}}}
8.5.2-paging-elsewhere: {1: pages-everywhere}
8.6.2-nas-transport:
  1: {match: {message: downlink-nas-transport}, action: drop, times: 1}
  2: {match: {message: uplink-nas-transport}, action: patch, patch: {tai: null}}

8.7.1.2.1-reset-all: {1: &deaf-to-reset {match: {message: reset}, action: drop}, 2: keeps-contexts}
8.7.1.2.1-reset-one:
  1: resets-everything
  2: {match: {message: reset}, skip: 1, action: drop}
  3: keeps-contexts
8.7.1.2.1-reset-unknown:
  1:
    match: {message: reset-acknowledge}
    action: patch
    patch:
      connections:
        - {mme_ue_id: 4000000001}
        - {mme_ue_id: 4000000003, enb_ue_id: 16000003}
        - {enb_ue_id: 16000002}
    times: 1
  2: {match: {message: reset}, skip: 1, action: drop}
8.7.1.2.2-reset-by-enb:
  1:
    match: {message: reset}
    action: patch
    patch: {reset_type: {connections: [{enb_ue_id: 1}]}}
  2: {match: {message: reset}, action: duplicate}
8.7.3.2-s1-setup:
  1: {match: {message: s1-setup-request}, action: patch, patch: {supported_tas: {"0": {tac: 999}}}}
  2: &deaf-to-setup {match: {message: s1-setup-response}, action: drop, times: 1}
8.7.3.3-time-to-wait: {1: ignores-time-to-wait}
8.7.4.2-enb-configuration-update: {1: {match: {message: enb-configuration-update}, action: drop}}
8.7.5.2-mme-configuration-update: {1: {match: {message: mme-configuration-update}, action: reject}}
8.7.6.2-overload:
  1: sheds-everything
  2: {match: {message: overload-start}, action: drop}
  3: {match: {message: overload-stop}, action: drop, times: 1}
8.11.1.2-location-report:
  1: {match: {message: location-report}, action: patch, patch: {ecgi: {plmn: 999-99}}}
8.12-warning:
  1: {match: {message: write-replace-warning-response}, action: patch, patch: {completed: null}}
  2: {match: {message: write-replace-warning-request}, skip: 1, action: drop}
  3: {match: {message: kill-request}, action: patch, patch: {area: {emergency_areas: [9]}}, times: 1}
  4:
    match: {message: kill-response}
    skip: 1
    action: patch
    patch: {cancelled: {cells: [{ecgi: {plmn: 001-01, cell_id: 257}, broadcasts: 1}]}}

10.2-transfer-syntax-error:
  1: {match: {message: error-indication}, action: patch, patch: {cause: semantic-error}, times: 1}
  2: {match: {message: error-indication}, skip: 1, action: drop}
10.3.4.1-unknown-procedure: {1: rejects-ignore, 2: ignores-reject, 3: ignores-notify}
10.3.4.2-unknown-ie-for-a-ue: {1: rejects-ignore, 2: ignores-notify, 3: ignores-reject}
10.3.4.2-unknown-ie-in-response: {1: ignores-notify, 2: *deaf-to-setup}
10.3.4.2-unknown-ie-notify:
  1: ignores-notify
  2: &silent {match: {message: error-indication}, action: drop}
10.3.4.2-unknown-ie-reject: {1: ignores-reject, 2: *silent}
10.3.5-missing-ie: {1: *deaf-to-reset, 2: ignores-reject}
10.3.6-repeated-ie:
  1: {match: {message: mme-configuration-update-failure}, action: patch, patch: {cause: semantic-error}}
  2: *silent
10.5-faulty-error-indication: {1: answers-error-indication}
10.6-unknown-ids:
  1: {match: {message: error-indication}, action: patch, patch: {enb_ue_id: null}, times: 1}
  2: {match: {message: error-indication}, skip: 1, action: drop}
10.6-wrong-mme-id: {1: ignores-mme-id}
