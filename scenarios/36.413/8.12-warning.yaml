title: A warning is broadcast, repeated and killed
description: >-
  TS 36.413 8.12.1.2 and 8.12.2.2. The warning is the monthly test of CMAS, with the text "Test";
  phones in the cell may show it. An eNB without public warnings has to say so (10.3.4.1), and the
  scenario is then skipped.
tags: [enb, warning]
subject: enb
strict: true
purposes:
  1: The eNB reports where it broadcasts the warning.
  2: The eNB reports that again for a repeated request.
  3: The eNB reports where it has stopped the broadcast.
  4: The eNB reports no area when there is nothing left to stop.

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body: &warning
      message: write-replace-warning-request
      message_id: 4380
      serial_number: 4096
      repetition_period: 10
      broadcasts: 6
      dcs: 1
      contents: "01d4f29cde68341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d168\
        341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d10004"
  - one_of:
      - expect: error-indication
        fields: {diagnostics: {procedure_code: 36}}
      - steps:
          - purpose: 1
            expect: write-replace-warning-response
            fields: {completed: "*"}
            within: 5s
          - {call: POST /v1/enbs/$enb/s1ap, body: *warning}
          - purpose: 2
            expect: write-replace-warning-response
            fields: {completed: "*"}
            within: 5s
          - call: POST /v1/enbs/$enb/s1ap
            body: &kill {message: kill-request, message_id: 4380, serial_number: 4096}
          - {purpose: 3, expect: kill-response, fields: {cancelled: "*"}, within: 5s}
          - {call: POST /v1/enbs/$enb/s1ap, body: *kill}
          - {purpose: 4, expect: kill-response, fields: {cancelled: null}, within: 5s}
    within: 5s

postamble:
  - {call: POST /v1/enbs/$enb/s1ap, body: *kill, allow: [error-indication]}
  - wait: 1s
