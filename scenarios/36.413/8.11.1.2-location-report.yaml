title: The MME asks for the UE's cell
description: >-
  TS 36.413 8.11.1.2 and 8.11.3.2. An eNB without location reporting may ignore the request
  (10.3.4.1), and the scenario is then skipped.
tags: [enb, location]
subject: enb
strict: true
purposes:
  1: The eNB reports the cell and the tracking area that the UE is in.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}

preamble:
  - state: 3

steps:
  - call: POST /v1/enbs/$enb/s1ap
    body:
      imsi: $imsi
      message: location-reporting-control
      request_type: {event_type: direct, report_area: ecgi}
  - optional:
      - {expect: location-report, save: {cell: /fields/ecgi}}
      - purpose: 1
        call: GET /v1/events?imsi=$imsi&side=mme&message=initial-ue-message&last=1
        reply: {items: [{fields: {ecgi: $cell}}]}
    within: 5s

postamble:
  - state: 1
