# An EPS-only modem that takes AT commands (TS 27.007). Run: mmemu run all --device modem.yaml
# yaml-language-server: $schema=../../schemas/device.schema.json
name: An EPS-only modem
imsi: "001010123456063"

# What its ATTACH REQUEST shows need not be stated.
ics:
  pc_Attach: true
  pc_Combined_Attach: false
  pc_Multiple_PDN: true
  pc_UE_supports_user_initiated_PDN_disconnect: true
  pc_ESM_MO_Bearer_Allocation: false
  pc_ESM_MO_Bearer_Modification: false
  pc_IMS: false
  pc_EPS_IMS_EmergencyCall: false
  mmemu_Test_Mode: true

timeout: 30s
actions:
  switch-on: {command: printf 'AT+CFUN=1\r' >/dev/ttyUSB2}
  switch-off: {command: printf 'AT+CFUN=0\r' >/dev/ttyUSB2}
  detach: {command: printf 'AT+CGATT=0\r' >/dev/ttyUSB2}
  connect-pdn:
    command: |
      case $MMEMU_PDN_TYPE in ipv6) type=IPV6 ;; ipv4v6) type=IPV4V6 ;; *) type=IP ;; esac
      printf 'AT+CGDCONT=2,"%s","%s";+CGACT=1,2\r' "$type" "$MMEMU_APN" >/dev/ttyUSB2
  disconnect-pdn: {command: "printf 'AT+CGACT=0,2\\r' >/dev/ttyUSB2"}
  remove-power: person
  default: none
