# Correct but unlike UEs.
#   options:  those of the virtual UE that plays it
#   learnt:   its device file leaves out the capabilities that an ATTACH REQUEST shows
#   config:   what its user has to set in the MME
#   cannot:   the actions that its device file rules out
plain:
  options: {}
volte-phone:
  options:
    attach_type: combined
    usage: voice-centric
    pdn_type: ipv4v6
    ims_pdn: 300ms
    ims_deregistration: true
    disconnect_pdns: wait
hasty-ims-phone:
  learnt: true
  options:
    usage: data-centric
    dcnr: true
    ims_pdn: 1500ms
    ims_deregistration: true
    disconnect_pdns: no-wait
csfb-phone:
  options: {attach_type: combined, usage: voice-centric}
carrier-locked:
  config:
    apns: [{name: internet}, {name: ims}, {name: "*", ipv4_pool: 198.19.0.0/24}]
  options: {apn: carrier.example, user: guest, password: guest, dcnr: true}
combined-modem:
  learnt: true
  options: {attach_type: combined, usage: data-centric, esm_information: true, dcnr: true}
no-off-switch:
  options: {off_switch: false, dcnr: true}
  cannot: [switch-off, detach, connect-pdn, disconnect-pdn, allocate-resources]
ipv6-only:
  options: {pdn_type: ipv6, extended_pco: true, dcnr: true}
dhcp-router:
  options: {dhcp: true, pdn_type: ipv4v6, dcnr: true}
without-zuc:
  learnt: true
  options: {ciphering: [eea0, eea1, eea2], integrity: [eia1, eia2]}
low-priority-meter:
  options: {low_priority: true, t3324: 10m, t3412: 2h, edrx: {cycle: 2, paging_time_window: 1}}
control-plane-sensor:
  options: {control_plane: true}
non-ip-sensor:
  options: {control_plane: true, pdn_type: non-ip}
two-plane-tracker:
  options: {control_plane: true, user_plane_too: true}
slow-modem:
  options: {answer_delay: 900ms, dcnr: true}
forgetful-modem:
  learnt: true
  options: {keeps_context: false, extended_service_request: true, dcnr: true}
