6.4.1.3-accept-alone:
  1: {match: {message: activate-default-eps-bearer-context-request}, action: reject, cause: 31}
6.4.1.3-accept-with-attach: {1: sends-accept-alone}
6.4.1.3-apn-rate-control:
  1: exceeds-apn-rate
  2: [exceeds-exception-rate, withholds-exception-data]
  3: never-renews-rate
6.4.1.3-apn-rate-control-replaced: {1: exceeds-apn-rate, 2: keeps-old-apn-rate}
6.4.1.3-dns-server-security: {1: forgets-dns-security}
6.4.1.3-extended-pco: {1: ignores-extended-pco, 2: exceeds-apn-rate}
6.4.1.3-link-mtus: {1: forgets-mtus}
6.4.1.3-low-priority: {1: hides-low-priority}
6.4.1.3-pti:
  1: accepts-any-pti
  2: # it takes no PTI for an unknown one
    match: {message: activate-default-eps-bearer-context-request}
    skip: 1
    action: patch
    patch: {pti: 99}
6.4.1.3-serving-plmn-rate-control: {1: exceeds-serving-plmn-rate, 2: never-renews-rate}
6.4.1.3-small-data-rate-control: {1: forgets-small-data-rate, 2: applies-small-data-rate}
6.4.1.3-t3396-apn: {1: ignores-t3396, 2: stops-every-t3396, 3: keeps-t3396}
6.4.1.3-t3396-emergency: {1: t3396-bars-emergency, 2: emergency-stops-t3396}
6.4.1.3-t3396-emergency-handover: {1: t3396-bars-emergency, 2: emergency-stops-t3396}
6.4.1.3-t3396-no-apn: {1: ignores-t3396, 2: stops-every-t3396, 3: keeps-t3396}
6.4.1.3-wlan-offload: {1: forgets-wlan-offload}
