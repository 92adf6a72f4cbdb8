9.1.2.3-authentication-reject:
  1: keeps-usim-valid
  2: answers-paging-when-deregistered
  3: keeps-identity
9.1.2.4-mac-failure:
  1: accepts-any-autn
  2: &wrong-res
    {match: {message: authentication-response}, action: patch, patch: {res: "0123456789abcdef"}}
  3: &refuses-command {match: {message: security-mode-command}, action: reject, cause: 24}
9.1.2.5-synch-failure: {1: accepts-any-autn, 2: *wrong-res}
9.1.3.1-security-mode-accepted: {1: *refuses-command, 2: keeps-nas-count}
9.1.3.2-security-mode-rejected:
  1: ignores-replayed-capabilities
  2: &deaf-to-identity-request {match: {message: identity-request}, action: drop}
9.1.4.2-imei-requested:
  1: {match: {message: identity-request}, action: patch, patch: {identity_type: imsi}, times: 1}
  2: {match: {message: identity-request}, action: patch, patch: {identity_type: imei}, skip: 1}
9.1.5.1-emm-information:
  1: refuses-emm-information
  2: {match: {message: emm-information}, action: patch, patch: {full_name: null}}
  3: {match: {message: emm-information}, action: patch, patch: {short_name: null}}
  4: {match: {message: emm-information}, action: patch, patch: {time_zone: null}}
  5: {match: {message: emm-information}, action: patch, patch: {time: null}}

9.2.1.1.2-attach-by-imsi:
  1: [keeps-identity, stays-detached]
  2: {match: {message: attach-accept}, action: patch, patch: {guti: null}}
9.2.1.1.19-unprotected-attach-accept:
  1: accepts-unprotected
  2: accepts-plain-when-secure
  3: ignores-wrong-mac
  4: ignores-paging
9.2.1.1.22-five-unanswered-attaches: &five-attempts
  1: halves-t3411
  2: skips-t3402
  3: keeps-identity
9.2.1.1.23-five-rejected-attaches: *five-attempts
9.2.1.1.25-detach-during-attach:
  1: &sends-no-detach {match: {message: detach-request, direction: uplink}, action: drop}
  2: answers-paging-when-deregistered
9.2.1.1.26-network-detach-during-attach:
  1: &deaf-to-detach {match: {message: detach-request, direction: downlink}, action: drop}
  2: keeps-identity
  3: stays-detached
9.2.1.2.2-eps-only-imsi-unknown:
  1: &refuses-bearer
    {match: {message: activate-default-eps-bearer-context-request}, action: reject, cause: 31}
  2: keeps-usim-valid
  3: keeps-usim-invalid
9.2.1.2.3-eps-only-msc-unreachable:
  1: *refuses-bearer
  2: halves-t3411
  3: [skips-t3402, ignores-given-t3402]

9.2.2.1.1-switch-off: {1: *sends-no-detach, 2: loses-identity}
9.2.2.1.2-usim-removed: {1: *sends-no-detach, 2: answers-paging-when-deregistered}
9.2.2.1.6-five-unanswered-detaches:
  1: {match: {message: detach-request}, action: drop, skip: 4, times: 1}
  2: stays-registered
9.2.2.1.7-detach-collision: {1: *deaf-to-detach, 2: attaches-after-own-detach}
9.2.2.1.8-detach-meets-common-procedures:
  1: listens-when-off
  2: ignores-collisions
  3: *deaf-to-identity-request
  4: {match: {message: security-mode-command}, action: drop, skip: 1}
  5: {match: {message: authentication-request}, action: drop, skip: 1}
9.2.2.2.1-reattach-required: {1: *deaf-to-detach, 2: stays-detached}
9.2.2.2.2-imsi-detach:
  1: stays-detached
  2: {match: {message: tracking-area-update-accept}, action: patch, patch: {guti: 001-01-8001-01-0badbad0}}
  3: {match: {message: service-request}, action: drop}
9.2.2.2.14-detach-without-cause: {1: [skips-t3402, ignores-given-t3402], 2: keeps-identity}

9.2.3.1.8-load-balancing: {1: ignores-load-balancing}
9.2.3.1.26-update-rejected-for-protocol-errors: {1: [skips-t3402, ignores-given-t3402]}
