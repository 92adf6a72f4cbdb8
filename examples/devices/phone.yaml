# A VoLTE phone that a person operates, at the prompts of mmemu run.
# yaml-language-server: $schema=../../schemas/device.schema.json
name: A VoLTE phone
imsi: "001010123456063"

ics:
  pc_IMS: true
  pc_Multiple_PDN: true
  pc_UE_supports_user_initiated_PDN_disconnect: false
  pc_ESM_MO_Bearer_Allocation: false
  pc_ESM_MO_Bearer_Modification: false
  mmemu_Test_Mode: false

actions:
  switch-on: person
  switch-off: person
  send-data: person
  default: none
