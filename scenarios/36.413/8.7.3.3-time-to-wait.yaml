title: A refused S1 Setup with a time to wait
description: TS 36.413 8.7.3.3. The eNB need not try again by itself, so the postamble restarts it.
tags: [enb, setup, abnormal, slow]
subject: enb
strict: true
purposes:
  1: The eNB does not ask again before the time is over.

steps:
  - call: POST /v1/rules
    body:
      match: {enb: $enb, message: s1-setup-request}
      action: reject
      cause: control-processing-overload
      back_off: 60s
      times: 1
  - operator: restart-enb
  - {expect: s1-setup-request, within: 2m}
  - {expect: s1-setup-failure, fields: {time_to_wait: v60s}}
  - {purpose: 1, never: s1-setup-request, within: 57s}

postamble:
  - {operator: restart-enb, allow: [s1-setup-request]}
  - {expect: s1-setup-response, within: 2m}
