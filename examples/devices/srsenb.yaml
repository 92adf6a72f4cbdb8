# srsENB of srsRAN 4G on the ZeroMQ radio, with srsUE in its cell. docs/tried.md has the results.
# Run it as root, in a folder that has their configuration files, after "ip netns add ue".
# yaml-language-server: $schema=../../schemas/device.schema.json
name: srsENB
imsi: "001010123456780"

ics:
  pc_SwitchOnOff: true
  pc_IP_PDN: true
  pc_S1_U_DataTransfer: true

# With ZeroMQ a new srsUE needs a new srsENB, and srsENB's timers run only while it has a UE. So both
# are started together. srsue.yaml explains the locks and the metrics period.
timeout: 1m
actions:
  switch-on: &start-both
    command: |
      for p in ue enb; do flock -n $p.pid true || kill -KILL "$(cat $p.pid)"; flock $p.pid true; done
      radio="--rf.device_name=zmq --rf.device_args=base_srate=1.92e6"
      flock -F enb.pid srsenb enb.conf --enb.mme_addr=127.0.0.1 --enb.n_prb=6 \
        $radio,id=enb,tx_port=tcp://127.0.0.1:2000,rx_port=tcp://127.0.0.1:2001 </dev/null >>enb.out 2>&1 &
      echo $! >enb.pid
      flock -F ue.pid srsue ue.conf --gw.netns=ue --general.metrics_period_secs=600 \
        $radio,id=ue,tx_port=tcp://127.0.0.1:2001,rx_port=tcp://127.0.0.1:2000 </dev/null >>ue.out 2>&1 &
      echo $! >ue.pid
  restart-enb: *start-both
  switch-off:
    command: |
      flock -n ue.pid true || kill -TERM "$(cat ue.pid)"; flock ue.pid true
  request-service:
    command: ip netns exec ue ping -c 1 -W 1 10.64.0.1 >/dev/null || true
  release-ue:
    command: "true" # srsENB asks for the release after 30 s without traffic
  default: none
