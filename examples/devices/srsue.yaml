# srsUE and srsENB of srsRAN 4G on the ZeroMQ radio. docs/tried.md has the set-up and the results.
# Run it as root, in a folder that has their configuration files, after "ip netns add ue".
# yaml-language-server: $schema=../../schemas/device.schema.json
name: srsUE
imsi: "001010123456780"

# What its ATTACH REQUEST shows need not be stated.
ics:
  pc_SwitchOnOff: true
  pc_Multiple_PDN: false
  pc_UE_supports_user_initiated_PDN_disconnect: false
  pc_ESM_MO_Bearer_Allocation: false
  pc_ESM_MO_Bearer_Modification: false
  pc_IMS: false
  pc_EPS_IMS_EmergencyCall: false
  pc_APN_RateControl: false
  pc_Additional_APN_RateControl: false
  pc_USIM_Removal: false
  pc_Automatic_Re_Attach: true
  pc_Automatic_EPS_Re_Attach: true
  pc_Re_Attach_AfterDetachColl: false
  pc_EMM_Information: true
  mmemu_Stored_Context: false # as it is stopped here
  mmemu_DHCPv4: false
  mmemu_Emergency_Handover: false
  mmemu_Exception_Data: false
  mmemu_Test_Mode: true # it confirms test mode and a closed loop, but acts on neither

# With ZeroMQ a new srsUE needs a new srsENB, so both are started and stopped together.
# Each holds a lock while it runs, which shows whether its process id is still good.
# An idle srsUE that is stopped does not wait until its DETACH REQUEST is sent. It does wait for its
# metrics period to end, for 5 s at most, so a long period gives it the time.
timeout: 1m
actions:
  switch-on:
    command: |
      for p in ue enb; do flock -n $p.pid true || kill -KILL "$(cat $p.pid)"; flock $p.pid true; done
      radio="--rf.device_name=zmq --rf.device_args=base_srate=1.92e6"
      flock -F enb.pid srsenb enb.conf --enb.mme_addr=127.0.0.1 --enb.n_prb=6 \
        $radio,id=enb,tx_port=tcp://127.0.0.1:2000,rx_port=tcp://127.0.0.1:2001 </dev/null >>enb.out 2>&1 &
      echo $! >enb.pid
      flock -F ue.pid srsue ue.conf --gw.netns=ue --general.metrics_period_secs=600 \
        $radio,id=ue,tx_port=tcp://127.0.0.1:2001,rx_port=tcp://127.0.0.1:2000 </dev/null >>ue.out 2>&1 &
      echo $! >ue.pid
  switch-off:
    command: |
      flock -n ue.pid true || kill -TERM "$(cat ue.pid)"; flock ue.pid true
      flock -n enb.pid true || kill -KILL "$(cat enb.pid)"; flock enb.pid true
  remove-power:
    command: |
      flock -n ue.pid true || kill -KILL "$(cat ue.pid)"; flock ue.pid true
  default: none
