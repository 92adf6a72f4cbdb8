# The constructs of the scenario language that no installed file of the first release used.
title: The rest of the language
only: virtual
steps:
  - {operator: switch-on, name: 1, only: virtual}
  - {operator: take the battery out, only: real}
  - {expect: attach-request, direction: uplink, save: {pti: /fields/esm/pti}, within: 5s}
  - {optional: [{expect: identity-request}], name: an identity, only: virtual, within: 1s}
  - one_of:
      - {expect: attach-reject, fields: {cause: congestion}}
      - name: accepted
        only: virtual
        steps:
          - {expect: attach-accept, fields: {t3412: 3240s, esm: {pti: $pti}}}
          - any_order: [{expect: attach-complete}, {expect: initial-context-setup-response}]
            name: both answers
            only: virtual
    name: either answer
    only: virtual
    within: 5s
  - {never: emm-status, direction: uplink, hex: "*", security_header: "*", verified: true}
  - {wait: 1s, name: a pause, only: virtual}
  - call: GET /v1/ues/$imsi
    reply: {guti: "*", emm_state: {one_of: [registered, deregistered]}, imeisv: {not: null}}
    within: 5s
  - call: PATCH /v1/config
    body: {emm_information: {full_name: US$$}}
    reply: {emm_information: {full_name: "US$$"}, tacs: []}
  - {state: 3, name: connected, only: virtual, within: 1m}
  - operator: remove-power
