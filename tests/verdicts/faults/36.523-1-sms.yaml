11.1.1-sms-to-idle-ue:
  1: [ignores-paging, wrong-establishment-cause]
  2: &no-cp-ack {match: {message: cp-ack, direction: uplink}, action: drop}
  3: &refuses
    match: {message: cp-data, direction: uplink}
    action: patch
    patch: {rp: {message: rp-error, cause: 22, tp: null}}
  4: &keeps-less
    match: {message: cp-data, direction: downlink}
    action: patch
    patch: &cut {rp: {tp: {text: This message has}}}
11.1.2-sms-to-connected-ue: {1: *no-cp-ack, 2: *refuses, 3: *keeps-less}
11.1.3-sms-from-idle-ue:
  1: wrong-establishment-cause
  2: &sends-less {match: {message: cp-data, direction: uplink}, action: patch, patch: *cut}
  3: *no-cp-ack
11.1.4-sms-from-connected-ue: {1: *sends-less, 2: *no-cp-ack}
