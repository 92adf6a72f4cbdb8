# Correct but unlike eNBs. `enb` has a virtual eNB's options, and `options` those of its UE. The
# rules give it other choices, where TS 36.413 leaves one.
small-cell:
  enb: {type: home, tac: 9, name: null, ue_answers_first: true, integrity: [eia2]}
  options: {ims_pdn: 300ms, attach_type: combined}

other-causes:
  enb: {type: long-macro, ciphering: [eea1, eea2], integrity: [eia1, eia2]}
  options: {}
  rules:
    - match: {message: error-indication, direction: uplink, fields: {cause: {name: unknown-*}}}
      action: patch
      patch: {cause: unknown-pair-ue-s1ap-id}
    - match: {message: error-indication, direction: uplink, fields: {diagnostics: {ies: "*"}}}
      action: patch
      patch: {cause: null}
    - match: {message: e-rab-setup-response, fields: {e_rabs: null}}
      action: patch
      patch: {e_rabs_failed: {"*": {cause: misc/unspecified}}}
    - match: {message: initial-context-setup-failure}
      action: patch
      patch: {cause: failure-in-radio-interface-procedure}
    - match: {message: ue-context-release-complete}
      action: patch
      patch: {other_ies: [{id: 60001, criticality: ignore, value: "00"}]}
    - {match: {message: e-rab-modify-response}, action: delay, delay: 2s}
    - match: {message: reset-acknowledge, fields: {connections: [{mme_ue_id: 4000000004}]}}
      action: patch
      patch: {connections: [{mme_ue_id: 4000000004}]}
