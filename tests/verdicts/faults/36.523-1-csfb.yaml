9.3.1.3-outgoing-cs-call:
  1:
    match: {message: extended-service-request}
    action: patch
    patch: {service_type: packet-services}
  2: doubles-t3442
9.3.1.12a-cs-service-temporarily-unavailable: {1: doubles-t3442}
9.3.2.2-cs-paging: {1: ignores-paging}
9.3.2.2a-cs-service-notification:
  1:
    match: {message: extended-service-request}
    action: patch
    patch: {csfb_response: rejected}
