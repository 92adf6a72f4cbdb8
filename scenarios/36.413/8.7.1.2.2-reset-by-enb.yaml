title: The eNB resets the interface
description: TS 36.413 8.7.1.2.2.
tags: [enb, reset]
subject: enb
strict: true
purposes:
  1: The eNB sends RESET for the whole interface, with a cause.
  2: The eNB takes the acknowledgement.

steps:
  - operator: reset-enb
  - {purpose: 1, expect: reset, direction: uplink, fields: {reset_type: {all: true}}, within: 10s}
  - expect: reset-acknowledge
  - {purpose: 2, never: reset, within: 6s}
