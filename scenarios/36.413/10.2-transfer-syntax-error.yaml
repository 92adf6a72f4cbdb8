title: Octets that are no S1AP message
description: TS 36.413 10.2, which says "should", and 10.3.4.1A.
tags: [enb, error, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB reports a message that is cut short.
  2: The eNB reports a type of message that does not exist.

steps:
  - {name: half a RESET, call: POST /v1/enbs/$enb/s1ap, body: {hex: "000e000d0000020002"}}
  - {purpose: 1, expect: error-indication, fields: {cause: transfer-syntax-error}, within: 5s}
  - {name: a fourth type, call: POST /v1/enbs/$enb/s1ap, body: {hex: "600e0003000000"}}
  - {purpose: 2, expect: error-indication, fields: {cause: {group: protocol}}, within: 5s}
