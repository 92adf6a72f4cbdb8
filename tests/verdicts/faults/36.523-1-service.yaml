9.3.1.1-service-for-uplink-data: {1: wrong-establishment-cause, 2: loops-nothing}
9.3.1.6-service-reject-7:
  1: {match: {message: service-reject}, action: patch, patch: {cause: 10}}
  2: {options: {faults: [keeps-identity, answers-paging-when-deregistered]}}
  3: keeps-identity
9.3.1.7-service-reject-9: {1: stays-detached, 2: keeps-identity}
9.3.1.7a-service-reject-10:
  1: stays-detached
  2: {match: {message: service-reject}, action: patch, patch: {cause: 9}}
9.3.1.16-switch-off-in-service-request:
  1: switches-off-silently
  2: {options: {faults: [listens-when-off, answers-paging-when-deregistered]}}
9.3.1.17-service-request-meets-detach:
  1: {match: {message: detach-request, direction: downlink}, action: drop, times: 1}
  2: stays-detached
  3: {match: {message: detach-request, direction: downlink}, action: drop, skip: 1}
9.3.2.1-paging:
  1: [wrong-establishment-cause, ignores-paging]
  2: {match: {message: service-request}, action: corrupt-mac}
9.4.1-integrity-snow-3g:
  1:
    - options: {integrity: [eia2]}
    - &bad-mac {match: {message: attach-complete}, action: corrupt-mac}
  2: accepts-unprotected
9.4.2-integrity-aes: {1: [{options: {integrity: [eia1]}}, *bad-mac], 2: accepts-unprotected}
9.4.3-ciphering-snow-3g: {1: {options: {ciphering: [eea0, eea2]}}}
9.4.4-ciphering-aes: {1: {options: {ciphering: [eea0, eea1]}}}
