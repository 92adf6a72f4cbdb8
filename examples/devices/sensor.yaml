# An NB-IoT sensor without an off switch. A relay, driven by a script of yours, gives it power.
# yaml-language-server: $schema=../../schemas/device.schema.json
name: An NB-IoT sensor
imsi: "001010123456063"

ics:
  pc_SwitchOnOff: false
  pc_NB_FDD: true
  pc_Control_Plane_CIoT_Optimisation: true
  pc_Multiple_PDN: false
  pc_APN_RateControl: true

actions:
  switch-on: {command: ./relay on}
  remove-power: {command: ./relay off && sleep 10, timeout: 20s} # until its capacitor is empty
  default: none
