title: The eNB reports a change of its configuration
description: TS 36.413 8.7.4.2.
tags: [enb, setup]
subject: enb
strict: true
purposes:
  1: The eNB sends the update on the association that it has.

steps:
  - operator: update-enb
  - {purpose: 1, expect: enb-configuration-update, within: 10s}
  - expect: enb-configuration-update-acknowledge
