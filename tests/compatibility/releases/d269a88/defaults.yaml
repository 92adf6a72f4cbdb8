apns:
- ambr: {dl: 1000000000, ul: 1000000000}
  arp: {may_preempt: false, preemptable: true, priority: 9}
  emergency: false
  ethernet: true
  ipv4_pool: 10.64.0.0/10
  ipv6_pool: fd00:64::/40
  name: internet
  non_ip: true
  pco:
    apn_exception_rate: null
    apn_rate: null
    dns_ipv4: [10.64.0.1]
    dns_ipv6: ['fd00:64::1']
    dns_security: {credential: '', credential_type: null, name: '', port: null, protocol: null}
    ethernet_mtu: 1400
    ipv4_mtu: 1400
    non_ip_mtu: 1358
    pcscf_ipv4: []
    pcscf_ipv6: []
    small_data_exception_rate: null
    small_data_rate: null
    unasked: false
    unstructured_mtu: null
    user: ''
  qos: {gbr_dl: 0, gbr_ul: 0, mbr_dl: 0, mbr_ul: 0, qci: 9}
  serving_plmn_rate: null
  single_address: false
  wlan_offload: null
- ambr: {dl: 1000000000, ul: 1000000000}
  arp: {may_preempt: false, preemptable: true, priority: 9}
  emergency: false
  ethernet: false
  ipv4_pool: 10.128.0.0/10
  ipv6_pool: fd00:128::/40
  name: ims
  non_ip: false
  pco:
    apn_exception_rate: null
    apn_rate: null
    dns_ipv4: [10.128.0.1]
    dns_ipv6: ['fd00:128::1']
    dns_security: {credential: '', credential_type: null, name: '', port: null, protocol: null}
    ethernet_mtu: 1400
    ipv4_mtu: 1400
    non_ip_mtu: 1358
    pcscf_ipv4: [10.128.0.1]
    pcscf_ipv6: ['fd00:128::1']
    small_data_exception_rate: null
    small_data_rate: null
    unasked: false
    unstructured_mtu: null
    user: ''
  qos: {gbr_dl: 0, gbr_ul: 0, mbr_dl: 0, mbr_ul: 0, qci: 5}
  serving_plmn_rate: null
  single_address: false
  wlan_offload: null
attach: {combined: as-requested, release: false, test_mode: null}
congestion: {emm: nobody, esm: nobody, t3346: 15m, t3396: 15m}
emergency: anyone
emm_information: {after_attach: false, full_name: mmemu, short_name: mmemu, time_zone: 0}
ims_voice: true
iot: {attach_without_pdn: true, control_plane: true, edrx: true, edrx_cycle: null,
  paging_time_window: null, psm: true, t3324: null, t3412_extended: null}
lac: 1
limits: {max_enbs: 4096, max_half_attached: 100000, max_ues: 4000000}
loose_targets: false
mme_code: 1
mme_group: 32769
name: mmemu
paging_retransmissions: 2
plmn: 001-01
profile: default
relative_capacity: 255
security:
  always_authenticate: true
  ciphering: [eea0, eea2, eea1, eea3]
  hash_mme: true
  integrity: [eia2, eia1, eia3]
  request_imeisv: true
tacs: []
tai_list: []
tau_reallocates_guti: true
timers: {answer: 2s, handover: 10s, implicit_detach: 58m, mobile_reachable: 0s, operator: 5m,
  postamble: 5s, purge: 1h, s1_guard: 5s, t3402: 0s, t3412: 54m, t3413: 4s, t3422: 6s,
  t3450: 6s, t3460: 6s, t3470: 6s, t3485: 8s, t3486: 8s, t3489: 4s, t3495: 8s, test_control: 6s}
ue_ambr: {dl: 0, ul: 0}
unknown_subscriber_cause: {code: 15, layer: emm, name: no-suitable-cells-in-tracking-area}
