title: A UE backs off from an APN that was refused with a timer value
description: >-
  One of mmemu's own scenarios, and no 3GPP test case. TS 24.301 6.5.1.4.3, with cause 27 and 30 s.
tags: [extra, esm, back-off, timer, iot]
strict: true
purposes:
  1: While the timer runs, the UE does not ask for that APN.
  2: The UE may ask for another APN meanwhile.
  3: The UE asks again once the timer has ended.
requires: {pc_Multiple_PDN: true}
config:
  apns:
    - {name: apn-1, ipv4_pool: 198.18.1.0/24, ipv6_pool: "fd00:7e57:1::/48"}
    - {name: apn-2, ipv4_pool: 198.18.2.0/24, ipv6_pool: "fd00:7e57:2::/48"}

preamble:
  - state: 3
  - call: POST /v1/rules
    body:
      match: {imsi: $imsi, message: pdn-connectivity-request}
      action: reject
      cause: missing-or-unknown-apn
      back_off: 30s
      times: 1
  - &ask {operator: connect-pdn, with: {apn: apn-1}}
  - expect: pdn-connectivity-reject
  - wait: 1s

steps:
  - *ask
  - {purpose: 1, never: pdn-connectivity-request, fields: {apn: apn-1}, within: 5s}
  - {operator: connect-pdn, with: {apn: apn-2}}
  - {purpose: 2, expect: pdn-connectivity-request, fields: {apn: apn-2}, within: 7s}
  - expect: activate-default-eps-bearer-context-accept
  - wait: 30s
  - *ask
  - {purpose: 3, expect: pdn-connectivity-request, fields: {apn: apn-1}, within: 7s}
  - expect: activate-default-eps-bearer-context-accept

postamble:
  - state: 1
