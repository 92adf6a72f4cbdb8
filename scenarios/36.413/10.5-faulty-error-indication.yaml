title: An ERROR INDICATION that is itself faulty
description: TS 36.413 10.5.
tags: [enb, error, abnormal]
subject: enb
strict: true
purposes:
  1: The eNB does not answer it with another.

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      message: error-indication
      cause: semantic-error
      other_ies: [{id: 60000, criticality: reject, value: "00"}]
  - {purpose: 1, never: error-indication, direction: uplink, within: 5s}
  - {name: the eNB is still connected, call: GET /v1/enbs/$enb}
