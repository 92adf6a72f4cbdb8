9.3.1.1-service-for-uplink-data: {1: wrong-establishment-cause, 2: loops-nothing}
9.3.2.1-paging:
  1: [wrong-establishment-cause, ignores-paging]
  2: {match: {message: service-request}, action: corrupt-mac}
9.4.1-integrity-snow-3g:
  1: [{options: {integrity: [eia2]}}, &bad-mac {match: {message: attach-complete}, action: corrupt-mac}]
  2: accepts-unprotected
9.4.2-integrity-aes: {1: [{options: {integrity: [eia1]}}, *bad-mac], 2: accepts-unprotected}
9.4.3-ciphering-snow-3g: {1: {options: {ciphering: [eea0, eea2]}}}
9.4.4-ciphering-aes: {1: {options: {ciphering: [eea0, eea1]}}}
