# An EPS-only modem that mmemu works through its AT port. docs/modems.md is the guide.
# Run: mmemu run 36.523-1 --device modem.yaml --report report/
# yaml-language-server: $schema=../../schemas/device.schema.json
name: An EPS-only modem

# The IMSI is read from the USIM.
at:
  port: /dev/ttyUSB2 # or tcp:192.0.2.7:2000
  baud: 115200

# What its ATTACH REQUEST shows need not be stated. A case that depends on anything else that is
# not stated here is skipped.
ics:
  pc_SwitchOnOff: true
  pc_USIM_Removal: false
  pc_Attach: true
  pc_Combined_Attach: false
  pc_CS_Fallback: false
  pc_SMS_SGs_MT: false
  pc_SMS_SGs_MO: false
  pc_Automatic_Re_Attach: true
  pc_Automatic_EPS_Re_Attach: true
  pc_Re_Attach_AfterDetachColl: false
  pc_EMM_Information: true
  pc_FullNameNetwork: true
  pc_ShortNameNetwork: true
  pc_LocalTimeZone: true
  pc_UniversalAndLocalTimeZone: true
  pc_Multiple_PDN: true
  pc_UE_supports_user_initiated_PDN_disconnect: true
  pc_ESM_MO_Bearer_Allocation: false
  pc_ESM_MO_Bearer_Modification: false
  pc_IMS: false
  pc_EPS_IMS_EmergencyCall: false
  mmemu_Test_Mode: true

# The standard's commands do most actions. An entry here replaces them, such as:
#   switch-off: {at: "AT+CFUN=4,1"}
actions:
  default: none # nobody is at the bench, so a case that needs a hand is skipped
