title: Paging for a tracking area that is not the cell's
description: TS 36.413 8.5.2. The MME repeats the paging after 4 s, with the right area.
tags: [enb, paging]
subject: enb
strict: true
purposes:
  1: The eNB does not page in a cell outside the listed tracking areas.
requires: {pc_IP_PDN: true, pc_S1_U_DataTransfer: true}
config: {timers: {t3413: 4s}}

preamble:
  - state: 2
  - {name: the UE goes idle, wait: 2s}

steps:
  - call: POST /v1/rules
    body:
      match: {enb: $enb, imsi: $imsi, message: paging}
      action: patch
      patch: {tais: {"*": {tac: 65533}}}
      times: 1
  - call: POST /v1/ues/$imsi/page?wait=false
  - {purpose: 1, never: initial-ue-message, fields: {rrc_cause: mt-access}, within: 3s}
  - name: the UE was listening
    expect: initial-ue-message
    fields: {rrc_cause: mt-access, s_tmsi: "*"}
    within: 5s

postamble:
  - state: 1
