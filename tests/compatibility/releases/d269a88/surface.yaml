# Made by record.py; fields.py explains the tables. Do not edit.
commands:
  serve: [--http=, --url-file=, --config=, --check, --token-file=, --no-auth, --tls-cert=, --tls-key=,
    --idle-timeout=, --s1=, --sctp=, --sctp-udp-port=, --gtpu=, --gtpu-advertise=, --tun=, --plmn=, --tac=,
    --profile=, --mme-name=, --mme-code=, --relative-capacity=, --ipv4-pool=, --subscribers=, --no-test-subscribers,
    --db=, --pcap=, --pcap-user-plane, --journal-size=, --log-level=, --log-format=, --seed=]
  demo: [--sctp=, --pcap=, --seed=]
  ran: [--mme=, --http=, --url-file=, --config=, --token-file=, --no-auth, --tls-cert=, --tls-key=, --idle-timeout=,
    --sctp=, --sctp-udp-port=, --tun=, --plmn=, --tac=, --pcap=, --pcap-user-plane, --journal-size=, --log-level=,
    --log-format=, --seed=]
  load: [--mme=, --ues=, --imsi=, --enbs=, --first-enb=, --shard=, --flow=, --s1-handover, --switch-off,
    --rate=, --ramp=, --window=, --rounds=, --duration=, --hold=, --timeout=, --patience=, --max-failures=,
    --max-p99=, --min-rate=, --json, --algorithm=, --k=, --opc=, --op=, --ciphering=, --integrity=, --apn=,
    --sctp=, --sctp-udp-port=, --plmn=, --tac=, --pcap=, --log-level=, --log-format=, --seed=]
  run: [--url=, --ran-url=, --token-file=, --ca-file=, --imsi=, --operator=, --real-time, --junit=, --list,
    --s1=, --sctp=, --sctp-udp-port=, --gtpu=, --gtpu-advertise=, --plmn=, --subscribers=, --pcap=]
  decode: [--nas]
  health: [--url=, --http=, --url-file=]
scenarios: [24.301/6.4.1.3-accept-alone, 24.301/6.4.1.3-accept-with-attach, 24.301/6.4.1.3-apn-rate-control-replaced,
  24.301/6.4.1.3-apn-rate-control, 24.301/6.4.1.3-dns-server-security, 24.301/6.4.1.3-extended-pco, 24.301/6.4.1.3-link-mtus,
  24.301/6.4.1.3-low-priority, 24.301/6.4.1.3-pti, 24.301/6.4.1.3-serving-plmn-rate-control, 24.301/6.4.1.3-small-data-rate-control,
  24.301/6.4.1.3-t3396-apn, 24.301/6.4.1.3-t3396-emergency, 24.301/6.4.1.3-t3396-no-apn, 24.301/6.4.1.3-wlan-offload,
  36.508/4.5.2-state-2-combined-attach, 36.508/4.5.2-state-2-esm-information, 36.508/4.5.2-state-2, 36.508/4.5.2A-state-2a-combined-attach,
  36.508/4.5.2A-state-2a-esm-information, 36.508/4.5.2A-state-2a, 36.508/4.5.3-state-3, 36.508/4.5.3A-state-3a,
  36.508/4.5.4-state-4, 36.508/6.4.2.6-bearer-modification, 36.509/5.3.2.3-activate-and-deactivate, 36.509/5.3.2.3-any-bearer,
  36.509/5.3.2.3-default-bearer-exists, 36.509/5.3.2.3-dhcpv4-address, 36.509/5.3.2.3-ipv6-address, 36.509/5.3.2.3-no-uplink-data,
  36.509/5.4.3-loop-mode-a, 36.509/5.4.4-loop-mode-b, 36.523-3/10.3.2-e1-ims, 36.523-3/10.3.2-e1-multi-pdn,
  36.523-3/10.3.2-e1-no-off-switch, 36.523-3/10.3.2-e1, 36.523-3/10.3.3.1-e2-multi-pdn, 36.523-3/10.3.3.1-e2-no-off-switch,
  36.523-3/10.3.3.1-e2, 36.523-3/10.3.3.1-e3, 36.523-3/10.3.3.2-e2-t3440-ims, 36.523-3/10.3.3.2-e2-t3440-multi-pdn,
  36.523-3/10.3.3.2-e2-t3440-no-off-switch, 36.523-3/10.3.3.2-e2-t3440, 36.523-3/10.3.4-e4, tcid12/tcid12-bad-tft,
  tcid12/tcid12-extended-qos-gbr, tcid12/tcid12-extended-qos, tcid12/tcid12-low-extended-rates, tcid12/tcid12-pti,
  tcid12/tcid12-t3396]
metrics:
  mmemu_build_info: [gauge, version=]
  mmemu_enbs: [gauge]
  mmemu_ues: [gauge, state=]
  mmemu_ues_connected: [gauge]
  mmemu_ues_half_attached: [gauge]
  mmemu_bearers: [gauge, state=]
  mmemu_overloaded: [gauge]
  mmemu_gateway_packets_total: [counter, direction=]
  mmemu_gateway_bytes_total: [counter, direction=]
  mmemu_gateway_dropped_packets_total: [counter, reason=]
  mmemu_gtpu_messages_total: [counter, kind=]
  mmemu_gateway_sessions: [gauge]
  mmemu_gateway_buffered_packets: [gauge]
  mmemu_gateway_buffered_bytes: [gauge]
  mmemu_procedures_pending: [gauge]
  mmemu_events_total: [counter]
  mmemu_procedures_total: [counter, result=, side=, type=]
  mmemu_s1ap_messages_total: [counter, direction=, message=, side=]
  mmemu_nas_messages_total: [counter, direction=, message=, side=]
  mmemu_retransmissions_total: [counter, message=, side=]
  mmemu_timer_expiries_total: [counter, side=, timer=]
  mmemu_rule_hits_total: [action=, counter, side=]
  mmemu_notices_total: [counter, kind=, level=, side=]
  mmemu_procedure_duration_seconds: [histogram]
  mmemu_procedure_duration_seconds_bucket: [le=, side=, type=]
  mmemu_procedure_duration_seconds_sum: [side=, type=]
  mmemu_procedure_duration_seconds_count: [side=, type=]
written:
  attach: [cause, detail, duration_ms, ebi, enb, id, imsi, result, retransmissions, side, type]
  bearers: [bearer.arp.may_preempt, bearer.arp.preemptable, bearer.arp.priority, bearer.downlink.bytes,
    bearer.downlink.packets, bearer.e_rab, bearer.ebi, bearer.enb_address, bearer.enb_teid, bearer.linked_ebi,
    bearer.qos.gbr_dl, bearer.qos.gbr_ul, bearer.qos.mbr_dl, bearer.qos.mbr_ul, bearer.qos.qci, bearer.state,
    bearer.teid, 'bearer.tft[].direction', 'bearer.tft[].id', 'bearer.tft[].precedence', 'bearer.tft[].protocol',
    'bearer.tft[].remote_address', 'bearer.tft[].remote_port', bearer.uplink.bytes, bearer.uplink.packets,
    cause, detail, duration_ms, ebi, enb, id, imsi, qos.gbr_dl, qos.gbr_ul, qos.mbr_dl, qos.mbr_ul, qos.qci,
    result, retransmissions, side, type]
  ping: [cause, detail, duration_ms, ebi, enb, id, imsi, looped, received, result, retransmissions, rtt_ms.avg,
    rtt_ms.max, rtt_ms.min, sent, side, type, uplink_ebi]
  identify: [answer.identity.imsi, answer.message, answer_hex, cause, detail, duration_ms, ebi, enb, id,
    identity.imsi, imsi, result, retransmissions, side, type]
  bulk: [count, duration_ms, failures, latency_ms.max, latency_ms.p50, latency_ms.p99, not_started, pending,
    results.aborted, results.rejected, results.success, results.timeout, unknown]
  /v1/ues/{imsi}: ['bearers[].ambr.dl', 'bearers[].ambr.ul', 'bearers[].apn', 'bearers[].arp.may_preempt',
    'bearers[].arp.preemptable', 'bearers[].arp.priority', 'bearers[].control_plane_only', 'bearers[].downlink.bytes',
    'bearers[].downlink.packets', 'bearers[].e_rab', 'bearers[].ebi', 'bearers[].emergency', 'bearers[].enb_address',
    'bearers[].enb_teid', 'bearers[].ipv4', 'bearers[].ipv6', 'bearers[].linked_ebi', 'bearers[].low_priority',
    'bearers[].pdn_type', 'bearers[].qos.gbr_dl', 'bearers[].qos.gbr_ul', 'bearers[].qos.mbr_dl', 'bearers[].qos.mbr_ul',
    'bearers[].qos.qci', 'bearers[].state', 'bearers[].teid', 'bearers[].tft[].direction', 'bearers[].tft[].id',
    'bearers[].tft[].precedence', 'bearers[].tft[].protocol', 'bearers[].tft[].remote_address', 'bearers[].tft[].remote_port',
    'bearers[].uplink.bytes', 'bearers[].uplink.packets', combined, connection.enb, connection.enb_ue_id,
    connection.mme_ue_id, control_plane, ecgi.cell_id, ecgi.plmn, ecm_state, edrx, emergency, emm_state,
    enb, guti, imeisv, imsi, low_priority, nb_iot, network_capability, psm, radio_capability_size, reachability,
    registered_tai.plmn, registered_tai.tac, security.authenticated, security.ciphering, security.downlink_count,
    security.integrity, security.ksi, security.ncc, security.uplink_count, t3412, tai.plmn, tai.tac, test_loop,
    test_mode, without_pdn]
  /v1/sim/ues/{imsi}: ['bearers[].ambr.dl', 'bearers[].ambr.ul', 'bearers[].apn', 'bearers[].control_plane_only',
    'bearers[].downlink.bytes', 'bearers[].downlink.packets', 'bearers[].ebi', 'bearers[].emergency',
    'bearers[].enb_teid', 'bearers[].ipv4', 'bearers[].ipv6', 'bearers[].linked_ebi', 'bearers[].pco.apn_exception_rate',
    'bearers[].pco.apn_rate', 'bearers[].pco.dns_ipv4[]', 'bearers[].pco.dns_ipv6[]', 'bearers[].pco.dns_security.credential',
    'bearers[].pco.dns_security.credential_type', 'bearers[].pco.dns_security.name', 'bearers[].pco.dns_security.port',
    'bearers[].pco.dns_security.protocol', 'bearers[].pco.ethernet_mtu', 'bearers[].pco.ipv4_mtu', 'bearers[].pco.non_ip_mtu',
    'bearers[].pco.pcscf_ipv4', 'bearers[].pco.pcscf_ipv6', 'bearers[].pco.small_data_exception_rate',
    'bearers[].pco.small_data_rate', 'bearers[].pco.unstructured_mtu', 'bearers[].pdn_type', 'bearers[].qos.gbr_dl',
    'bearers[].qos.gbr_ul', 'bearers[].qos.mbr_dl', 'bearers[].qos.mbr_ul', 'bearers[].qos.qci', 'bearers[].serving_plmn_rate',
    'bearers[].state', 'bearers[].tft[].direction', 'bearers[].tft[].id', 'bearers[].tft[].precedence',
    'bearers[].tft[].protocol', 'bearers[].tft[].remote_address', 'bearers[].tft[].remote_port', 'bearers[].uplink.bytes',
    'bearers[].uplink.packets', 'bearers[].wlan_offload', combined, connection.enb_ue_id, connection.mme,
    connection.mme_ue_id, control_plane, discarded_packets, ecm_state, edrx, emergency, emm_information,
    emm_state, enb, guti, imeisv, imsi, last_reject, options.algorithm, options.apn, options.attach_type,
    'options.ciphering[]', options.control_plane, options.disconnect_pdns, options.edrx, options.esm_information,
    options.extended_pco, options.extended_service_request, options.imeisv, options.ims_deregistration,
    'options.integrity[]', options.low_priority, options.off_switch, 'options.pco[]', options.pdn_type,
    options.quiet, options.radio_capability_size, options.t3324, options.t3412, options.timers.cell, options.timers.release,
    options.timers.reply, options.timers.t3410, options.timers.t3417, options.timers.t3418, options.timers.t3420,
    options.timers.t3421, options.timers.t3430, options.timers.t3440, options.timers.t3480, options.timers.t3481,
    options.timers.t3482, options.timers.t3492, options.user, options.user_plane_too, options.usim, options.without_pdn,
    power_saving, psm, security.ciphering, security.downlink_count, security.integrity, security.ksi,
    security.ncc, security.uplink_count, sqn, switched_on, t3346, t3396, t3412, tai.plmn, tai.tac, 'tai_list[].plmn',
    'tai_list[].tac', test_loop, test_mode]
  /v1/status: [bearers.by_state.active, bearers.by_state.active-pending, bearers.by_state.inactive-pending,
    bearers.by_state.modify-pending, bearers.total, enbs, gateway.buffered_bytes, gateway.buffered_packets,
    gateway.downlink.bytes, gateway.downlink.packets, gateway.dropped.buffer-full, gateway.dropped.discarded,
    gateway.dropped.foreign-source, gateway.dropped.hop-limit, gateway.dropped.malformed-gtpu, gateway.dropped.malformed-packet,
    gateway.dropped.no-bearer, gateway.dropped.no-route, gateway.dropped.too-large, gateway.dropped.unknown-teid,
    gateway.dropped.unsupported-gtpu, gateway.echo_requests, gateway.end_markers_sent, gateway.error_indications_received,
    gateway.error_indications_sent, gateway.sessions, gateway.tunnels, gateway.uplink.bytes, gateway.uplink.packets,
    gtpu, http, overloaded, pending_procedures, 'pools[].apn', 'pools[].prefix', 'pools[].size', 'pools[].used',
    rules, s1, sctp_udp_port, sim.enbs, sim.registered, sim.ues, subscribers, time, 'transports[]', tun,
    ues.by_state.common-procedure-initiated, ues.by_state.deregistered, ues.by_state.deregistered-initiated,
    ues.by_state.registered, ues.connected, ues.half_attached, ues.registered, ues.total, uptime_ms, version,
    waiting_requests]
  /v1/enbs: ['items[].address', 'items[].connections', 'items[].enb_id', 'items[].id', 'items[].local_address',
    'items[].name', 'items[].overloaded', 'items[].paging_drx', 'items[].plmn', 'items[].since', 'items[].streams',
    'items[].tais[].nb_iot', 'items[].tais[].plmn', 'items[].tais[].tac', 'items[].type', next]
  /v1/sim/enbs: ['items[].configuration_transfers', 'items[].end_markers', 'items[].id', 'items[].mmes[].cause',
    'items[].mmes[].connections', 'items[].mmes[].name', 'items[].mmes[].overloaded', 'items[].mmes[].relative_capacity',
    'items[].mmes[].state', 'items[].name', 'items[].nb_iot', 'items[].pagings', 'items[].plmn', 'items[].ready',
    'items[].tac', 'items[].type', 'items[].ue_answers_first', next]
  /v1/rules: ['items[].action', 'items[].back_off', 'items[].cause', 'items[].delay', 'items[].held',
    'items[].held_count', 'items[].hits', 'items[].id', 'items[].mac', 'items[].match.direction', 'items[].match.enb',
    'items[].match.imsi', 'items[].match.message', 'items[].matches', 'items[].patch', 'items[].probability',
    'items[].side', 'items[].skip', 'items[].times', next]
  state events: [ebi, enb, fields, from, imsi, machine, seq, side, time, to, type]
  rrc events: [direction, enb, fields, imsi, message, seq, side, time, type]
  s1ap events: [direction, enb, fields, hex, imsi, message, seq, side, stream, time, type]
  procedure events: [cause, duration_ms, ebi, enb, fields, id, imsi, procedure, result, seq, side, time,
    type]
  nas events: [count, direction, ebi, enb, fields, hex, imsi, message, retransmission, security_header,
    seq, side, time, type, verified]
  data events: [direction, ebi, enb, fields, hex, imsi, plane, seq, side, size, time, type]
  notice events: [enb, fields, imsi, kind, level, seq, side, text, time, type]
  rule events: [action, direction, enb, fields, imsi, message, rule, seq, side, time, type]
  timer events: [enb, expiry, fields, imsi, last, seq, side, time, timer, type]
  decode: [cause.code, cause.group, cause.name, cn_domain, default_paging_drx, 'e_rabs[].address', 'e_rabs[].e_rab_id',
    'e_rabs[].nas.esm.address.ipv4', 'e_rabs[].nas.esm.apn', 'e_rabs[].nas.esm.ebi', 'e_rabs[].nas.esm.message',
    'e_rabs[].nas.esm.pco[].address', 'e_rabs[].nas.esm.pco[].name', 'e_rabs[].nas.esm.pti', 'e_rabs[].nas.esm.qos.qci',
    'e_rabs[].nas.guti', 'e_rabs[].nas.lai.lac', 'e_rabs[].nas.lai.plmn', 'e_rabs[].nas.message', 'e_rabs[].nas.ms_identity.tmsi',
    'e_rabs[].nas.result', 'e_rabs[].nas.t3412.duration', 'e_rabs[].nas.t3412.unit', 'e_rabs[].nas.tai_list[].plmn',
    'e_rabs[].nas.tai_list[].tac', 'e_rabs[].nas_pdu', 'e_rabs[].qos.arp.may_preempt', 'e_rabs[].qos.arp.preemptable',
    'e_rabs[].qos.arp.priority', 'e_rabs[].qos.qci', 'e_rabs[].teid', ecgi.cell_id, ecgi.plmn, enb_name,
    enb_ue_id, global_enb_id.enb_id.type, global_enb_id.enb_id.value, global_enb_id.plmn, message, mme_name,
    mme_ue_id, nas.apn, nas.attach_type, nas.autn, nas.detach_type, nas.ebi, nas.eea, nas.eia, nas.esm.ebi,
    nas.esm.esm_information_transfer, nas.esm.message, nas.esm.pdn_type, nas.esm.pti, nas.esm.request_type,
    nas.full_name, nas.identity.guti, nas.identity.imsi, nas.imeisv.imeisv, nas.imeisv_request, nas.ksi,
    nas.mapped, nas.message, nas.old_guti_type, nas.pti, nas.rand, 'nas.replayed_capability.eea[]', 'nas.replayed_capability.eia[]',
    nas.replayed_capability.eps_upip, nas.res, nas.sequence, nas.short_mac, nas.short_name, nas.switch_off,
    nas.time.utc, nas.time.zone, nas.tmsi_status.valid_tmsi, 'nas.ue_network_capability.eea[]', 'nas.ue_network_capability.eia[]',
    nas.ue_network_capability.eps_upip, nas_pdu, relative_capacity, rrc_cause, s_tmsi.m_tmsi, s_tmsi.mme_code,
    security_capabilities.encryption, security_capabilities.integrity, security_key, 'served_gummeis[].mme_codes[]',
    'served_gummeis[].mme_groups[]', 'served_gummeis[].plmns[]', 'supported_tas[].broadcast_plmns[]',
    'supported_tas[].tac', tai.plmn, tai.tac, 'tais[].plmn', 'tais[].tac', ue_ambr.downlink, ue_ambr.uplink,
    ue_identity_index, ue_ids.pair.enb_ue_id, ue_ids.pair.mme_ue_id, ue_paging_id.s_tmsi.m_tmsi, ue_paging_id.s_tmsi.mme_code,
    ue_radio_capability]
  load --json: [detail, duration_ms, flows.failed, flows.pending, flows.planned, flows.started, flows.succeeded,
    id, passed, plan.duration, plan.enbs, plan.first_enb, plan.flow, plan.hold, plan.imsi, plan.patience,
    plan.ramp, plan.rate, plan.rounds, plan.s1_handover, plan.shard, plan.switch_off, plan.thresholds.max_failure_percent,
    plan.thresholds.max_failures, plan.thresholds.max_p99, plan.thresholds.min_rate, plan.ues, plan.window,
    procedures.attach.count, procedures.attach.failures, procedures.attach.latency_ms.max, procedures.attach.latency_ms.p50,
    procedures.attach.latency_ms.p99, procedures.attach.results.aborted, procedures.attach.results.rejected,
    procedures.attach.results.success, procedures.attach.results.timeout, rate, series, state, violations]
language:
  file:
    file: object
    file.title: string
    file.only: string=virtual,real
    file.config: object
    file.virtual_ue: object
    file.preamble: array=1..
    file.preamble[]: object
    file.steps: required array=1..
    file.steps[]: object
    file.postamble: array=1..
    file.postamble[]: object
  call:
    call: object
    call.call: required string
    call.name: string number
    call.only: string=virtual,real
    call.body: any
    call.status: integer
    call.reply: any
    call.save: object
    call.within: string
  state:
    state: object
    state.state: required integer=1,2,3,4 string=1,2,2a,3,3a,4
    state.name: string number
    state.only: string=virtual,real
    state.mode: string=a,b,c,d,e,f,g,h,i
    state.combined: string=as-requested,always,never
    state.within: string
  expect:
    expect: object
    expect.expect: required string
    expect.name: string number
    expect.only: string=virtual,real
    expect.direction: string=uplink,downlink
    expect.fields: object
    expect.hex: any
    expect.security_header: any
    expect.verified: boolean
    expect.within: string
    expect.save: object
  never:
    never: object
    never.never: required string
    never.name: string number
    never.only: string=virtual,real
    never.direction: string=uplink,downlink
    never.fields: object
    never.hex: any
    never.security_header: any
    never.verified: boolean
    never.within: string
  operator:
    operator: object
    operator.operator: required string
    operator.name: string number
    operator.only: string=virtual,real
  wait:
    wait: object
    wait.wait: required string
    wait.name: string number
    wait.only: string=virtual,real
  steps:
    steps: object
    steps.steps: required array=1..
    steps.steps[]: object
    steps.name: string number
    steps.only: string=virtual,real
  optional:
    optional: object
    optional.optional: required array=1..
    optional.optional[]: object
    optional.name: string number
    optional.only: string=virtual,real
    optional.within: string
  one_of:
    one_of: object
    one_of.one_of: required array=1..
    one_of.one_of[]: object
    one_of.name: string number
    one_of.only: string=virtual,real
    one_of.within: string
  any_order:
    any_order: object
    any_order.any_order: required array=1..
    any_order.any_order[]: object
    any_order.any_order[].expect: required string
    any_order.any_order[].name: string number
    any_order.any_order[].only: string=virtual,real
    any_order.any_order[].direction: string=uplink,downlink
    any_order.any_order[].fields: object
    any_order.any_order[].hex: any
    any_order.any_order[].security_header: any
    any_order.any_order[].verified: boolean
    any_order.any_order[].within: string
    any_order.any_order[].save: object
    any_order.name: string number
    any_order.only: string=virtual,real
configuration:
  file: object
  file.http: string
  file.url_file: string
  file.token_file: string
  file.no_auth: boolean
  file.tls_cert: string
  file.tls_key: string
  file.idle_timeout: string
  file.s1: string
  file.mme: string array=1..16
  file.mme[]: string
  file.sctp: string array=1..3
  file.sctp[]: string
  file.sctp_udp_port: integer=0..65535
  file.gtpu: string
  file.gtpu_advertise: string
  file.tun: string
  file.tac: integer=0..65535 array=1..256
  file.tac[]: integer=0..65535
  file.mme_name: string
  file.ipv4_pool: string
  file.subscribers: string array
  file.subscribers[]: object
  file.subscribers[].imsi: required string
  file.subscribers[].count: integer=1..
  file.subscribers[].algorithm: string=milenage,xor
  file.subscribers[].k: required string
  file.subscribers[].opc: string
  file.subscribers[].op: string
  file.subscribers[].amf: string integer
  file.subscribers[].sqn: integer string
  file.subscribers[].qci: integer=1..255 null
  file.subscribers[].apns: array=..8
  file.subscribers[].apns[]: string object
  file.subscribers[].apns[].name: required string
  file.subscribers[].apns[].ipv4: string null
  file.subscribers[].apns[].ipv6: string null
  file.subscribers[].attach: object
  file.subscribers[].attach.test_mode: string=none,a,b,c,d,e,f,g,h,i null
  file.subscribers[].attach.release: boolean null
  file.subscribers[].attach.combined: string=as-requested,always,never null
  file.no_test_subscribers: boolean
  file.db: string
  file.pcap: string
  file.pcap_user_plane: boolean
  file.journal_size: string integer
  file.log_level: string=debug,info,warning,error
  file.log_format: string=text,json
  file.seed: integer=0..
  file.profile: string=default,ts-36.508
  file.name: string
  file.plmn: string
  file.mme_group: integer=0..65535
  file.mme_code: integer=0..255
  file.relative_capacity: integer=0..255
  file.lac: integer=0..65535
  file.tacs: array=..256
  file.tacs[]: integer=0..65535
  file.tai_list: array=..15
  file.tai_list[]: integer=0..65535
  file.loose_targets: boolean
  file.s1u_address: string null
  file.security: object
  file.security.ciphering: array
  file.security.ciphering[]: string=eea0,eea1,eea2,eea3
  file.security.integrity: array
  file.security.integrity[]: string=eia1,eia2,eia3
  file.security.always_authenticate: boolean
  file.security.hash_mme: boolean
  file.security.request_imeisv: boolean
  file.attach: object
  file.attach.test_mode: string=none,a,b,c,d,e,f,g,h,i null
  file.attach.release: boolean null
  file.attach.combined: string=as-requested,always,never null
  file.unknown_subscriber_cause: integer string object
  file.emergency: string=anyone,authenticated,off
  file.ims_voice: boolean
  file.tau_reallocates_guti: boolean
  file.paging_retransmissions: integer=0..100
  file.ue_ambr: object
  file.ue_ambr.dl: integer=0.. string
  file.ue_ambr.ul: integer=0.. string
  file.emm_information: object
  file.emm_information.after_attach: boolean
  file.emm_information.full_name: string
  file.emm_information.short_name: string
  file.emm_information.time_zone: integer=-79..79
  file.iot: object
  file.iot.control_plane: boolean
  file.iot.attach_without_pdn: boolean
  file.iot.psm: boolean
  file.iot.edrx: boolean
  file.iot.t3324: string null
  file.iot.t3412_extended: string null
  file.iot.edrx_cycle: integer=0..15 null
  file.iot.paging_time_window: integer=0..15 null
  file.congestion: object
  file.congestion.emm: string=nobody,low-priority,everyone
  file.congestion.esm: string=nobody,low-priority,everyone
  file.congestion.t3346: string
  file.congestion.t3396: string
  file.limits: object
  file.limits.max_ues: integer=1..16777215
  file.limits.max_half_attached: integer=1..16777215
  file.limits.max_enbs: integer=1..16777215
  file.timers: object
  file.timers.t3413: string
  file.timers.t3422: string
  file.timers.t3450: string
  file.timers.t3460: string
  file.timers.t3470: string
  file.timers.t3485: string
  file.timers.t3486: string
  file.timers.t3489: string
  file.timers.t3495: string
  file.timers.t3402: string
  file.timers.t3412: string
  file.timers.mobile_reachable: string
  file.timers.implicit_detach: string
  file.timers.purge: string
  file.timers.s1_guard: string
  file.timers.handover: string
  file.timers.test_control: string
  file.timers.answer: string
  file.timers.operator: string
  file.timers.postamble: string
  file.apns: array=1..32
  file.apns[]: object
  file.apns[].name: required string
  file.apns[].ipv4_pool: string null
  file.apns[].ipv6_pool: string null
  file.apns[].non_ip: boolean
  file.apns[].ethernet: boolean
  file.apns[].single_address: boolean
  file.apns[].emergency: boolean
  file.apns[].qos: object
  file.apns[].qos.qci: integer=1..255
  file.apns[].qos.mbr_ul: integer=0.. string
  file.apns[].qos.mbr_dl: integer=0.. string
  file.apns[].qos.gbr_ul: integer=0.. string
  file.apns[].qos.gbr_dl: integer=0.. string
  file.apns[].arp: object
  file.apns[].arp.priority: integer=1..15
  file.apns[].arp.may_preempt: boolean
  file.apns[].arp.preemptable: boolean
  file.apns[].ambr: object
  file.apns[].ambr.dl: integer=0.. string
  file.apns[].ambr.ul: integer=0.. string
  file.apns[].pco: object
  file.apns[].pco.dns_ipv4: array=..2
  file.apns[].pco.dns_ipv4[]: string
  file.apns[].pco.dns_ipv6: array=..2
  file.apns[].pco.dns_ipv6[]: string
  file.apns[].pco.pcscf_ipv4: array=..2
  file.apns[].pco.pcscf_ipv4[]: string
  file.apns[].pco.pcscf_ipv6: array=..2
  file.apns[].pco.pcscf_ipv6[]: string
  file.apns[].pco.ipv4_mtu: integer=1..65535 null
  file.apns[].pco.non_ip_mtu: integer=1..65535 null
  file.apns[].pco.ethernet_mtu: integer=1..65535 null
  file.apns[].pco.unstructured_mtu: integer=1..65535 null
  file.apns[].pco.apn_rate: object null
  file.apns[].pco.apn_rate.unit: required string=unrestricted,minute,hour,day,week
  file.apns[].pco.apn_rate.messages: integer=0..16777215
  file.apns[].pco.apn_rate.exception_reports: boolean
  file.apns[].pco.apn_exception_rate: object null
  file.apns[].pco.apn_exception_rate.unit: required string=unrestricted,minute,hour,day,week
  file.apns[].pco.apn_exception_rate.messages: integer=0..65535
  file.apns[].pco.small_data_rate: object null
  file.apns[].pco.small_data_rate.unit: required string=unrestricted,minute,hour,day,week
  file.apns[].pco.small_data_rate.messages: integer=0..16777215
  file.apns[].pco.small_data_rate.exception_reports: boolean
  file.apns[].pco.small_data_exception_rate: object null
  file.apns[].pco.small_data_exception_rate.unit: required string=unrestricted,minute,hour,day,week
  file.apns[].pco.small_data_exception_rate.messages: integer=0..65535
  file.apns[].pco.dns_security: object
  file.apns[].pco.dns_security.protocol: string=tls,dtls null
  file.apns[].pco.dns_security.port: integer=1..65535 null
  file.apns[].pco.dns_security.name: string
  file.apns[].pco.dns_security.credential_type: string=spki-pin-set,root-certificate,raw-public-key null
  file.apns[].pco.dns_security.credential: string
  file.apns[].pco.user: string
  file.apns[].pco.password: string
  file.apns[].pco.unasked: boolean
  file.apns[].wlan_offload: string=none,s1-mode,iu-mode,both null
  file.apns[].serving_plmn_rate: integer=0..65535 null
routes:
  GET /healthz:
    '200': object
    200.status: required string=ok
    4XX: '@Problem'
  GET /readyz:
    '200': object
    200.status: required string=ok
    4XX: '@Problem'
  GET /:
    200 text/html: string
    4XX: '@Problem'
  GET /console/{file}:
    200 text/javascript: string
    200 text/css: string
    200 text/html: string
    200 image/svg+xml: string
    4XX: '@Problem'
  GET /v1/status:
    '200': '@Status'
    4XX: '@Problem'
  GET /v1/openapi.json:
    '200': object
    4XX: '@Problem'
  POST /v1/reset:
    body: object
    body.forget_stored: boolean
    '200': '@Status'
    4XX: '@Problem'
  POST /v1/clock/advance:
    body: required object
    body.by: required string
    '200': object
    200.time: required string
    4XX: '@Problem'
  GET /v1/config:
    '200': '@Config'
    4XX: '@Problem'
  PATCH /v1/config:
    body: '@Config'
    '200': '@Config'
    4XX: '@Problem'
  GET /v1/subscribers:
    ?limit: integer=1..1000
    ?cursor: string
    '200': object
    200.items: required array
    200.items[]: '@Subscriber'
    200.next: required string null
    4XX: '@Problem'
  POST /v1/subscribers:
    body text/csv: string
    body: required @SubscriberRequest array
    body[]: '@SubscriberRequest'
    '201': object
    201.imsi: string
    201.count: integer=1..
    201.algorithm: string=milenage,xor
    201.amf: string
    201.sqn: integer=0..
    201.qci: integer null
    201.apns: array=..8
    201.apns[]: string object
    201.apns[].name: required string
    201.apns[].ipv4: string null
    201.apns[].ipv6: string null
    201.attach: '@AttachPolicy'
    201.range: object null
    201.range.imsi: required string
    201.range.count: required integer=2..
    201.built_in: boolean
    201.added: integer=0..
    201.ignored_columns: array
    201.ignored_columns[]: string
    4XX: '@Problem'
  GET /v1/subscribers/{imsi}:
    ?range: boolean
    '200': '@Subscriber'
    4XX: '@Problem'
  PATCH /v1/subscribers/{imsi}:
    ?range: boolean
    body: '@SubscriberRequest'
    '200': '@Subscriber'
    4XX: '@Problem'
  DELETE /v1/subscribers/{imsi}:
    ?range: boolean
    '204': 'null'
    4XX: '@Problem'
  GET /v1/enbs:
    ?limit: integer=1..1000
    ?cursor: string
    '200': object
    200.items: required array
    200.items[]: '@Enb'
    200.next: required string null
    4XX: '@Problem'
  GET /v1/enbs/{id}:
    '200': '@Enb'
    4XX: '@Problem'
  POST /v1/enbs/{id}/reset:
    ?wait: boolean
    ?timeout: string
    body: object
    body.imsi: string
    body.cause: integer string object
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/enbs/{id}/overload:
    ?wait: boolean
    ?timeout: string
    body: object
    body.stop: boolean
    body.action: string=reject-non-emergency-mo-dt,reject-rrc-cr-signalling,permit-emergency-sessions-and-mobile-terminated-services-only,permit-high-priority-sessions-and-mobile-terminated-services-only,reject-delay-tolerant-access,permit-high-priority-sessions-and-exception-reporting-and-mobile-terminated-services-only,not-accept-mo-data-or-delay-tolerant-access-from-cp-ciot
    body.reduction_percent: integer=1..99
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  GET /v1/ues:
    ?limit: integer=1..1000
    ?cursor: string
    ?imsi: string
    ?emm_state: string=deregistered,common-procedure-initiated,registered,deregistered-initiated
    ?ecm_state: string=idle,connected
    ?enb: integer=0..
    '200': object
    200.items: required array
    200.items[]: '@Ue'
    200.next: required string null
    4XX: '@Problem'
  GET /v1/ues/{imsi}:
    '200': '@Ue'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/wait:
    ?timeout: string
    body: object
    '200': '@Ue'
    4XX: '@Problem'
  GET /v1/ues/{imsi}/bearers:
    ?limit: integer=1..1000
    ?cursor: string
    '200': object
    200.items: required array
    200.items[]: '@Bearer'
    200.next: required string null
    4XX: '@Problem'
  POST /v1/ues/{imsi}/bearers:
    ?wait: boolean
    ?timeout: string
    body: object
    body.ebi: integer=1..15
    body.linked_ebi: integer=1..15
    body.reference: integer=1..2
    body.qos: '@Qos'
    body.arp: '@Arp'
    body.tft: array object string
    body.tft.operation: string=ignore,create,delete,add-filters,replace-filters,delete-filters,no-operation
    body.tft.filters: array
    body.tft.filters[]: '@PacketFilter integer=0..15'
    body.tft.parameters: array
    body.tft.parameters[]: object
    body.tft.parameters[].id: integer=0..255
    body.tft.parameters[].contents: string
    body.tft[]: '@PacketFilter'
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  GET /v1/ues/{imsi}/bearers/{ebi}:
    '200': '@Bearer'
    4XX: '@Problem'
  PATCH /v1/ues/{imsi}/bearers/{ebi}:
    ?wait: boolean
    ?timeout: string
    body: object
    body.qos: '@Qos'
    body.arp: '@Arp'
    body.ambr: '@Ambr'
    body.tft: array object string
    body.tft.operation: string=ignore,create,delete,add-filters,replace-filters,delete-filters,no-operation
    body.tft.filters: array
    body.tft.filters[]: '@PacketFilter integer=0..15'
    body.tft.parameters: array
    body.tft.parameters[]: object
    body.tft.parameters[].id: integer=0..255
    body.tft.parameters[].contents: string
    body.tft[]: '@PacketFilter'
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  DELETE /v1/ues/{imsi}/bearers/{ebi}:
    ?wait: boolean
    ?timeout: string
    body: object
    body.cause: integer string object
    body.back_off: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/detach:
    ?wait: boolean
    ?timeout: string
    body: object
    body.type: string=reattach-required,reattach-not-required,imsi
    body.cause: integer string object
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/page:
    ?wait: boolean
    ?timeout: string
    body: object
    body.by_imsi: boolean
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/release:
    ?wait: boolean
    ?timeout: string
    body: object
    body.cause: integer string object
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/authenticate:
    ?wait: boolean
    ?timeout: string
    body: object
    body.release: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/identify:
    ?wait: boolean
    ?timeout: string
    body: object
    body.type: string=imsi,imei,imeisv,tmsi
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/reallocate-guti:
    ?wait: boolean
    ?timeout: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/emm-information:
    ?wait: boolean
    ?timeout: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/nas:
    ?wait: boolean
    ?timeout: string
    body: object
    body.hex: string
    body.message: '@NasMessage string'
    body.security_header: string=plain,integrity,ciphered,integrity-new,ciphered-new integer=0,1,2,3,4
    body.await: string
    body.patience: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/test-mode:
    ?wait: boolean
    ?timeout: string
    body: object
    body.mode: string=a,b,c,d,e,f,g,h,i
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  DELETE /v1/ues/{imsi}/test-mode:
    ?wait: boolean
    ?timeout: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/test-loop:
    ?wait: boolean
    ?timeout: string
    body: object
    body.mode: string=a,b,c,d,e,f,g,h,i
    body.scaling: array=..8
    body.scaling[]: object
    body.scaling[].drb: required integer=1..32
    body.scaling[].sdu_bits: required integer=0..12160
    body.delay: string
    body.mbsfn_area: integer=0..255
    body.mch: integer=0..14
    body.logical_channel: integer=0..28
    body.setup: string
    body.return_on_srb: boolean
    body.repetitions: integer=0..127
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  DELETE /v1/ues/{imsi}/test-loop:
    ?wait: boolean
    ?timeout: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/state:
    ?wait: boolean
    ?timeout: string
    body: required object
    body.state: required string=1,2,2a,3,3a,4
    body.mode: string=a,b,c,d,e,f,g,h,i
    body.combined: string=as-requested,always,never
    body.virtual: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/postamble:
    ?wait: boolean
    ?timeout: string
    body: object
    body.from: string=e1,e2,e2-t3440,e3,e4
    body.no_off_switch: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/ping:
    ?wait: boolean
    ?timeout: string
    body: object
    body.count: integer=1..10000
    body.size: integer=0..65451
    body.ebi: integer=1..15
    body.ipv6: boolean
    body.source: string
    body.patience: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/ues/{imsi}/data:
    ?wait: boolean
    ?timeout: string
    body: required object
    body.hex: required string
    body.source_port: integer=1..65535
    body.destination_port: integer=1..65535
    body.await_reply: boolean
    body.ebi: integer=1..15
    body.ipv6: boolean
    body.source: string
    body.patience: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  GET /v1/procedures:
    ?limit: integer=1..1000
    ?cursor: string
    ?imsi: string
    ?type: string=s1-setup,enb-configuration-update,configuration-transfer,reset,overload,attach,detach,tau,service-request,page,release,authenticate,identify,reallocate-guti,emm-information,handover,pdn-connectivity,pdn-disconnect,activate-dedicated-bearer,modify-bearer,deactivate-bearer,bearer-resource-allocation,bearer-resource-modification,e-rab-release,e-rab-modification,activate-test-mode,deactivate-test-mode,close-test-loop,open-test-loop,state,postamble,nas,ping,data
    ?result: string=pending,success,rejected,timeout,aborted
    ?side: string=mme,sim
    '200': object
    200.items: required array
    200.items[]: '@Procedure'
    200.next: required string null
    4XX: '@Problem'
  GET /v1/procedures/{id}:
    ?wait: boolean
    ?timeout: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  GET /v1/events:
    ?after: integer=0..
    ?last: integer=0..
    ?imsi: string
    ?enb: integer=0..
    ?type: string
    ?side: string=mme,sim,both
    ?direction: string=uplink,downlink
    ?message: string
    ?timeout: string
    ?limit: integer=1..1000
    ?cursor: string
    '200': object
    200.items: required array
    200.items[]: '@Event'
    200.next: required string null
    200.after: required integer=0..
    200.missed: required integer=0..
    200 text/event-stream: string
    4XX: '@Problem'
  GET /v1/trace.pcapng:
    ?imsi: string
    ?enb: integer=0..
    ?after: integer=0..
    200 application/x-pcapng: string
    4XX: '@Problem'
  GET /metrics:
    200 text/plain: string
    4XX: '@Problem'
  GET /v1/rules:
    ?limit: integer=1..1000
    ?cursor: string
    '200': object
    200.items: required array
    200.items[]: '@Rule'
    200.next: required string null
    4XX: '@Problem'
  POST /v1/rules:
    body: required @RuleRequest
    '201': '@Rule'
    4XX: '@Problem'
  DELETE /v1/rules:
    '204': 'null'
    4XX: '@Problem'
  GET /v1/rules/{id}:
    '200': '@Rule'
    4XX: '@Problem'
  DELETE /v1/rules/{id}:
    '204': 'null'
    4XX: '@Problem'
  GET /v1/rules/{id}/held:
    ?limit: integer=1..1000
    ?cursor: string
    '200': object
    200.items: required array
    200.items[]: '@HeldMessage'
    200.next: required string null
    4XX: '@Problem'
  POST /v1/rules/{id}/release:
    body: object
    body.id: integer=1..
    '200': object
    200.count: required integer=0..
    4XX: '@Problem'
  POST /v1/rules/{id}/drop:
    body: object
    body.id: integer=1..
    '200': object
    200.count: required integer=0..
    4XX: '@Problem'
  POST /v1/bulk/bearers:
    ?timeout: string
    body: '@BulkRequest'
    '200': '@BulkResult'
    4XX: '@Problem'
  POST /v1/bulk/page:
    ?timeout: string
    body: '@BulkRequest'
    '200': '@BulkResult'
    4XX: '@Problem'
  POST /v1/bulk/release:
    ?timeout: string
    body: '@BulkRequest'
    '200': '@BulkResult'
    4XX: '@Problem'
  POST /v1/bulk/detach:
    ?timeout: string
    body: '@BulkRequest'
    '200': '@BulkResult'
    4XX: '@Problem'
  GET /v1/sim/loads:
    ?limit: integer=1..1000
    ?cursor: string
    '200': object
    200.items: required array
    200.items[]: '@Load'
    200.next: required string null
    4XX: '@Problem'
  POST /v1/sim/loads:
    ?wait: boolean
    ?timeout: string
    body: '@LoadPlan'
    '201': '@Load'
    4XX: '@Problem'
  GET /v1/sim/loads/{id}:
    ?wait: boolean
    ?timeout: string
    ?from: integer=0..
    '200': '@Load'
    4XX: '@Problem'
  DELETE /v1/sim/loads/{id}:
    '204': 'null'
    4XX: '@Problem'
  POST /v1/sim/loads/{id}/stop:
    '200': '@Load'
    4XX: '@Problem'
  GET /v1/sim/enbs:
    ?limit: integer=1..1000
    ?cursor: string
    '200': object
    200.items: required array
    200.items[]: '@SimEnb'
    200.next: required string null
    4XX: '@Problem'
  POST /v1/sim/enbs:
    ?timeout: string
    body: '@SimEnbOptions'
    '201': '@SimEnb'
    4XX: '@Problem'
  GET /v1/sim/enbs/{id}:
    '200': '@SimEnb'
    4XX: '@Problem'
  PATCH /v1/sim/enbs/{id}:
    ?timeout: string
    body: '@SimEnbOptions'
    '200': '@SimEnb'
    4XX: '@Problem'
  DELETE /v1/sim/enbs/{id}:
    '204': 'null'
    4XX: '@Problem'
  POST /v1/sim/enbs/{id}/restart:
    ?wait: boolean
    ?timeout: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/enbs/{id}/reset:
    ?wait: boolean
    ?timeout: string
    body: object
    body.imsi: string
    body.cause: integer string object
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/enbs/{id}/configuration-transfer:
    ?wait: boolean
    ?timeout: string
    body: required object
    body.enb: required integer=0..
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/enbs/{id}/s1ap:
    body: required object
    body.hex: string
    body.message: object
    body.stream: integer=0..
    body.mme: integer=0..
    '204': 'null'
    4XX: '@Problem'
  GET /v1/sim/ues:
    ?limit: integer=1..1000
    ?cursor: string
    '200': object
    200.items: required array
    200.items[]: '@SimUe'
    200.next: required string null
    4XX: '@Problem'
  POST /v1/sim/ues:
    body: required object
    body.algorithm: string=milenage,xor
    body.k: string
    body.opc: string
    body.op: string
    body.usim: boolean
    body.imeisv: string null
    body.ciphering: array
    body.ciphering[]: string=eea0,eea1,eea2,eea3
    body.integrity: array
    body.integrity[]: string=eia0,eia1,eia2,eia3
    body.attach_type: string=eps,combined,emergency
    body.without_pdn: boolean
    body.esm_information: boolean
    body.low_priority: boolean
    body.control_plane: boolean
    body.user_plane_too: boolean
    body.extended_service_request: boolean
    body.apn: string null
    body.pdn_type: string=ipv4,ipv6,ipv4v6,non-ip,ethernet
    body.pco: array
    body.pco[]: string=dns-ipv4,dns-ipv6,ipcp,pcscf-ipv4,pcscf-ipv6,address-by-nas,dhcpv4,bearer-control,ipv4-mtu,non-ip-mtu,ethernet-mtu,unstructured-mtu,rate-control,dns-security,pap,chap
    body.extended_pco: boolean
    body.user: string null
    body.password: string null
    body.dhcp: boolean
    body.t3324: string null
    body.t3412: string null
    body.edrx: object null
    body.edrx.cycle: integer=0..15
    body.edrx.paging_time_window: integer=0..15
    body.off_switch: boolean
    body.ims_deregistration: boolean
    body.disconnect_pdns: string=no,wait,no-wait
    body.radio_capability_size: integer=0..200000
    body.timers: object
    body.timers.t3410: string null
    body.timers.t3417: string null
    body.timers.t3418: string null
    body.timers.t3420: string null
    body.timers.t3421: string null
    body.timers.t3430: string null
    body.timers.t3440: string null
    body.timers.t3480: string null
    body.timers.t3481: string null
    body.timers.t3482: string null
    body.timers.t3492: string null
    body.timers.cell: string null
    body.timers.release: string null
    body.timers.reply: string null
    body.quiet: boolean
    body.imsi: required string
    body.enb: integer=0..
    body.sqn: integer=0..
    body.guti: string null
    body.fail_deliveries: integer=0..255
    body.by_imsi: boolean
    body.force: boolean
    '201': '@SimUe'
    4XX: '@Problem'
  GET /v1/sim/ues/{imsi}:
    '200': '@SimUe'
    4XX: '@Problem'
  PATCH /v1/sim/ues/{imsi}:
    body: '@SimUeOptions'
    '200': '@SimUe'
    4XX: '@Problem'
  DELETE /v1/sim/ues/{imsi}:
    '204': 'null'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/attach:
    ?wait: boolean
    ?timeout: string
    body: '@SimUeOptions'
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/detach:
    ?wait: boolean
    ?timeout: string
    body: object
    body.type: string=eps,imsi,combined
    body.switch_off: boolean
    body.remove_power: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/service-request:
    ?wait: boolean
    ?timeout: string
    body: object
    body.type: string=usual,extended,control-plane
    body.active: boolean
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/tau:
    ?wait: boolean
    ?timeout: string
    body: object
    body.enb: integer=0..
    body.tac: integer=0..65535
    body.periodic: boolean
    body.active: boolean
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/handover:
    ?wait: boolean
    ?timeout: string
    body: object
    body.enb: integer=0..
    body.tac: integer=0..65535
    body.type: string=x2,s1
    body.cancel: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/release:
    ?wait: boolean
    ?timeout: string
    body: object
    body.cause: integer string object
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/e-rabs/{ebi}/release:
    ?wait: boolean
    ?timeout: string
    body: object
    body.cause: integer string object
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/e-rabs/{ebi}/modify:
    ?wait: boolean
    ?timeout: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/nas:
    ?wait: boolean
    ?timeout: string
    body: required object
    body.hex: string
    body.message: '@NasMessage'
    body.security_header: string=plain,integrity,ciphered,integrity-new,ciphered-new integer=0,1,2,3,4
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/pdns:
    ?wait: boolean
    ?timeout: string
    body: object
    body.apn: string null
    body.pdn_type: string=ipv4,ipv6,ipv4v6,non-ip,ethernet
    body.pco: array
    body.pco[]: string=dns-ipv4,dns-ipv6,ipcp,pcscf-ipv4,pcscf-ipv6,address-by-nas,dhcpv4,bearer-control,ipv4-mtu,non-ip-mtu,ethernet-mtu,unstructured-mtu,rate-control,dns-security,pap,chap
    body.extended_pco: boolean
    body.user: string null
    body.password: string null
    body.dhcp: boolean
    body.emergency: boolean
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  DELETE /v1/sim/ues/{imsi}/pdns/{ebi}:
    ?wait: boolean
    ?timeout: string
    body: object
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/bearers:
    ?wait: boolean
    ?timeout: string
    body: required object
    body.linked_ebi: integer=1..15
    body.qos: required @Qos
    body.tft: required array object string
    body.tft.operation: string=ignore,create,delete,add-filters,replace-filters,delete-filters,no-operation
    body.tft.filters: array
    body.tft.filters[]: '@PacketFilter integer=0..15'
    body.tft.parameters: array
    body.tft.parameters[]: object
    body.tft.parameters[].id: integer=0..255
    body.tft.parameters[].contents: string
    body.tft[]: '@PacketFilter'
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  PATCH /v1/sim/ues/{imsi}/bearers/{ebi}:
    ?wait: boolean
    ?timeout: string
    body: required object
    body.qos: '@Qos'
    body.tft: array object string
    body.tft.operation: string=ignore,create,delete,add-filters,replace-filters,delete-filters,no-operation
    body.tft.filters: array
    body.tft.filters[]: '@PacketFilter integer=0..15'
    body.tft.parameters: array
    body.tft.parameters[]: object
    body.tft.parameters[].id: integer=0..255
    body.tft.parameters[].contents: string
    body.tft[]: '@PacketFilter'
    body.cause: integer string object
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  DELETE /v1/sim/ues/{imsi}/bearers/{ebi}:
    ?wait: boolean
    ?timeout: string
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/bearers/{ebi}/drop:
    '204': 'null'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/ping:
    ?wait: boolean
    ?timeout: string
    body: object
    body.count: integer=1..10000
    body.size: integer=0..65000
    body.ebi: integer=1..15
    body.destination: string
    body.ipv6: boolean
    body.exception: boolean
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  POST /v1/sim/ues/{imsi}/data:
    ?wait: boolean
    ?timeout: string
    body: required object
    body.hex: required string
    body.source_port: integer=1..65535
    body.destination_port: integer=1..65535
    body.release_assistance: string=no-further-data,one-downlink
    body.ebi: integer=1..15
    body.destination: string
    body.ipv6: boolean
    body.exception: boolean
    body.force: boolean
    '200': '@Procedure'
    '202': '@Procedure'
    4XX: '@Problem'
  GET /v1/sim/rules:
    ?limit: integer=1..1000
    ?cursor: string
    '200': object
    200.items: required array
    200.items[]: '@Rule'
    200.next: required string null
    4XX: '@Problem'
  POST /v1/sim/rules:
    body: required @RuleRequest
    '201': '@Rule'
    4XX: '@Problem'
  DELETE /v1/sim/rules:
    '204': 'null'
    4XX: '@Problem'
  GET /v1/sim/rules/{id}:
    '200': '@Rule'
    4XX: '@Problem'
  DELETE /v1/sim/rules/{id}:
    '204': 'null'
    4XX: '@Problem'
  GET /v1/sim/rules/{id}/held:
    ?limit: integer=1..1000
    ?cursor: string
    '200': object
    200.items: required array
    200.items[]: '@HeldMessage'
    200.next: required string null
    4XX: '@Problem'
  POST /v1/sim/rules/{id}/release:
    body: object
    body.id: integer=1..
    '200': object
    200.count: required integer=0..
    4XX: '@Problem'
  POST /v1/sim/rules/{id}/drop:
    body: object
    body.id: integer=1..
    '200': object
    200.count: required integer=0..
    4XX: '@Problem'
shared:
  Problem:
    .type: required string
    .title: required string
    .status: required integer=400..599
    .detail: required string
    .pointer: string
  Traffic:
    .packets: required integer=0..
    .bytes: required integer=0..
  Status:
    .version: required string null
    .uptime_ms: required number
    .time: required string
    .pending_procedures: required integer=0..
    .waiting_requests: required integer=0..
    .rules: required integer=0..
    .enbs: integer=0..
    .subscribers: integer=0..
    .ues: object
    .ues.total: required integer=0..
    .ues.registered: required integer=0..
    .ues.connected: required integer=0..
    .ues.half_attached: required integer=0..
    .ues.by_state: required object
    .bearers: object
    .bearers.total: required integer=0..
    .bearers.by_state: required object
    .pools: array
    .pools[]: object
    .pools[].apn: required string
    .pools[].prefix: required string
    .pools[].used: required integer=0..
    .pools[].size: required integer=0..
    .gateway: object
    .gateway.uplink: required @Traffic
    .gateway.downlink: required @Traffic
    .gateway.sessions: required integer=0..
    .gateway.tunnels: required integer=0..
    .gateway.buffered_packets: required integer=0..
    .gateway.buffered_bytes: required integer=0..
    .gateway.echo_requests: required integer=0..
    .gateway.error_indications_sent: required integer=0..
    .gateway.error_indications_received: required integer=0..
    .gateway.end_markers_sent: required integer=0..
    .gateway.dropped: required object
    .overloaded: boolean
    .sim: object
    .sim.enbs: required integer=0..
    .sim.ues: required integer=0..
    .sim.registered: required integer=0..
    .http: string
    .s1: string
    .mme: string null
    .transports: array
    .transports[]: string=kernel,raw,udp
    .sctp_udp_port: integer=0..65535 null
    .gtpu: string null
    .tun: string null
  AttachPolicy:
    .test_mode: string=none,a,b,c,d,e,f,g,h,i null
    .release: boolean null
    .combined: string=as-requested,always,never null
  Ambr:
    .dl: integer=0.. string
    .ul: integer=0.. string
  Qos:
    .qci: integer=1..255
    .mbr_ul: integer=0.. string
    .mbr_dl: integer=0.. string
    .gbr_ul: integer=0.. string
    .gbr_dl: integer=0.. string
  Arp:
    .priority: integer=1..15
    .may_preempt: boolean
    .preemptable: boolean
  RateControl:
    .unit: required string=unrestricted,minute,hour,day,week
    .messages: integer=0..16777215
    .exception_reports: boolean
  ExceptionRate:
    .unit: required string=unrestricted,minute,hour,day,week
    .messages: integer=0..65535
  PcoSettings:
    .dns_ipv4: array=..2
    .dns_ipv4[]: string
    .dns_ipv6: array=..2
    .dns_ipv6[]: string
    .pcscf_ipv4: array=..2
    .pcscf_ipv4[]: string
    .pcscf_ipv6: array=..2
    .pcscf_ipv6[]: string
    .ipv4_mtu: integer=1..65535 null
    .non_ip_mtu: integer=1..65535 null
    .ethernet_mtu: integer=1..65535 null
    .unstructured_mtu: integer=1..65535 null
    .apn_rate: '@RateControl null'
    .apn_exception_rate: '@ExceptionRate null'
    .small_data_rate: '@RateControl null'
    .small_data_exception_rate: '@ExceptionRate null'
    .dns_security: object
    .dns_security.protocol: string=tls,dtls null
    .dns_security.port: integer=1..65535 null
    .dns_security.name: string
    .dns_security.credential_type: string=spki-pin-set,root-certificate,raw-public-key null
    .dns_security.credential: string
    .user: string
    .password: string
    .unasked: boolean
  Apn:
    .name: required string
    .ipv4_pool: string null
    .ipv6_pool: string null
    .non_ip: boolean
    .ethernet: boolean
    .single_address: boolean
    .emergency: boolean
    .qos: '@Qos'
    .arp: '@Arp'
    .ambr: '@Ambr'
    .pco: '@PcoSettings'
    .wlan_offload: string=none,s1-mode,iu-mode,both null
    .serving_plmn_rate: integer=0..65535 null
  Config:
    .profile: string=default,ts-36.508
    .name: string
    .plmn: string
    .mme_group: integer=0..65535
    .mme_code: integer=0..255
    .relative_capacity: integer=0..255
    .lac: integer=0..65535
    .tacs: array=..256
    .tacs[]: integer=0..65535
    .tai_list: array=..15
    .tai_list[]: integer=0..65535
    .loose_targets: boolean
    .s1u_address: string null
    .security: object
    .security.ciphering: array
    .security.ciphering[]: string=eea0,eea1,eea2,eea3
    .security.integrity: array
    .security.integrity[]: string=eia1,eia2,eia3
    .security.always_authenticate: boolean
    .security.hash_mme: boolean
    .security.request_imeisv: boolean
    .attach: '@AttachPolicy'
    .unknown_subscriber_cause: integer string object
    .emergency: string=anyone,authenticated,off
    .ims_voice: boolean
    .tau_reallocates_guti: boolean
    .paging_retransmissions: integer=0..100
    .ue_ambr: '@Ambr'
    .emm_information: object
    .emm_information.after_attach: boolean
    .emm_information.full_name: string
    .emm_information.short_name: string
    .emm_information.time_zone: integer=-79..79
    .iot: object
    .iot.control_plane: boolean
    .iot.attach_without_pdn: boolean
    .iot.psm: boolean
    .iot.edrx: boolean
    .iot.t3324: string null
    .iot.t3412_extended: string null
    .iot.edrx_cycle: integer=0..15 null
    .iot.paging_time_window: integer=0..15 null
    .congestion: object
    .congestion.emm: string=nobody,low-priority,everyone
    .congestion.esm: string=nobody,low-priority,everyone
    .congestion.t3346: string
    .congestion.t3396: string
    .limits: object
    .limits.max_ues: integer=1..16777215
    .limits.max_half_attached: integer=1..16777215
    .limits.max_enbs: integer=1..16777215
    .timers: object
    .timers.t3413: string
    .timers.t3422: string
    .timers.t3450: string
    .timers.t3460: string
    .timers.t3470: string
    .timers.t3485: string
    .timers.t3486: string
    .timers.t3489: string
    .timers.t3495: string
    .timers.t3402: string
    .timers.t3412: string
    .timers.mobile_reachable: string
    .timers.implicit_detach: string
    .timers.purge: string
    .timers.s1_guard: string
    .timers.handover: string
    .timers.test_control: string
    .timers.answer: string
    .timers.operator: string
    .timers.postamble: string
    .apns: array=1..32
    .apns[]: '@Apn'
  Subscriber:
    .imsi: required string
    .count: required integer=1..
    .algorithm: required string=milenage,xor
    .amf: required string
    .sqn: required integer=0..
    .qci: required integer null
    .apns: required array=..8
    .apns[]: string object
    .apns[].name: required string
    .apns[].ipv4: string null
    .apns[].ipv6: string null
    .attach: required @AttachPolicy
    .range: required object null
    .range.imsi: required string
    .range.count: required integer=2..
    .built_in: required boolean
  SubscriberRequest:
    .imsi: string
    .count: integer=1..
    .algorithm: string=milenage,xor
    .k: string
    .opc: string
    .op: string
    .amf: string integer
    .sqn: integer string
    .qci: integer=1..255 null
    .apns: array=..8
    .apns[]: string object
    .apns[].name: required string
    .apns[].ipv4: string null
    .apns[].ipv6: string null
    .attach: '@AttachPolicy'
  Enb:
    .id: required integer=0..
    .name: required string null
    .plmn: required string
    .enb_id: required integer=0..
    .type: required string=macro,home,short-macro,long-macro null
    .tais: required array
    .tais[]: object
    .tais[].plmn: required string
    .tais[].tac: required integer=0..65535
    .tais[].nb_iot: required boolean
    .paging_drx: required integer=32..256 null
    .address: required string null
    .local_address: required string null
    .streams: required integer=0..65535
    .since: required string
    .connections: required integer=0..
    .overloaded: required boolean
  Cause:
    .layer: required string=emm,esm,s1ap
    .group: string
    .code: required integer=0..255
    .name: required string
  PacketFilter:
    .id: integer=0..15
    .direction: string=downlink,uplink,bidirectional,pre-rel7
    .precedence: integer=0..255
    .remote_address: string
    .local_address: string
    .remote_prefix: string
    .protocol: integer=0..255
    .local_port: integer string
    .remote_port: integer string
    .spi: integer=0..
    .tos: integer string
    .flow_label: integer=0..
    .destination_mac: string
    .source_mac: string
    .c_tag_vid: integer=0..
    .s_tag_vid: integer=0..
    .c_tag_pcp_dei: integer=0..
    .s_tag_pcp_dei: integer=0..
    .ethertype: integer=0..
  Bearer:
    .ebi: required integer=1..15
    .linked_ebi: required integer=1..15 null
    .state: required string=active-pending,active,inactive-pending,modify-pending
    .apn: string
    .pdn_type: string=ipv4,ipv6,ipv4v6,non-ip,ethernet null
    .ipv4: string null
    .ipv6: string null
    .ambr: '@Ambr'
    .low_priority: boolean
    .emergency: boolean
    .control_plane_only: boolean
    .qos: required @Qos
    .arp: required @Arp
    .e_rab: required string=none,requested,established
    .tft: array
    .tft[]: '@PacketFilter'
    .teid: integer=0..
    .enb_teid: integer=0.. null
    .enb_address: string null
    .uplink: '@Traffic'
    .downlink: '@Traffic'
  NasMessage:
    .message: required string
  Procedure:
    .id: required integer=1..
    .type: required string=s1-setup,enb-configuration-update,configuration-transfer,reset,overload,attach,detach,tau,service-request,page,release,authenticate,identify,reallocate-guti,emm-information,handover,pdn-connectivity,pdn-disconnect,activate-dedicated-bearer,modify-bearer,deactivate-bearer,bearer-resource-allocation,bearer-resource-modification,e-rab-release,e-rab-modification,activate-test-mode,deactivate-test-mode,close-test-loop,open-test-loop,state,postamble,nas,ping,data
    .imsi: required string null
    .result: required string=pending,success,rejected,timeout,aborted
    .cause: required @Cause null
    .ebi: required integer=1..15 null
    .retransmissions: required integer=0..
    .duration_ms: required number
    .side: required string=mme,sim
    .enb: required integer=0.. null
    .detail: required string null
    .qos: '@Qos null'
    .bearer: '@Bearer null'
    .answer: '@NasMessage null'
    .answer_hex: string
    .identity: object
    .sent: integer=0..
    .received: integer=0..
    .rtt_ms: object null
    .rtt_ms.min: required number
    .rtt_ms.avg: required number
    .rtt_ms.max: required number
    .uplink_ebi: integer=1..15 null
    .looped: boolean
    .data: string null
  Tai:
    .plmn: required string
    .tac: required integer=0..65535
  Ecgi:
    .plmn: required string
    .cell_id: required integer=0..268435455
  Ue:
    .imsi: required string null
    .emm_state: required string=deregistered,common-procedure-initiated,registered,deregistered-initiated
    .ecm_state: required string=idle,connected
    .guti: required string null
    .imeisv: required string null
    .test_mode: required string=a,b,c,d,e,f,g,h,i null
    .test_loop: required string=a,b,c,d,e,f,g,h,i null
    .bearers: required array
    .bearers[]: '@Bearer'
    .security: required object null
    .security.ciphering: required string
    .security.integrity: required string
    .security.ksi: required integer=0..7
    .security.uplink_count: required integer=0..
    .security.downlink_count: required integer=0..
    .security.ncc: required integer=0..255
    .security.authenticated: required boolean
    .enb: required integer=0.. null
    .tai: required @Tai null
    .ecgi: required @Ecgi null
    .registered_tai: required @Tai null
    .connection: required object null
    .connection.enb: required integer=0.. null
    .connection.mme_ue_id: required integer=0..
    .connection.enb_ue_id: required integer=0.. null
    .reachability: required string=reachable,power-saving,unreachable null
    .t3412: required string null
    .psm: required object null
    .psm.t3324: required string
    .edrx: required object null
    .edrx.cycle: required string
    .edrx.paging_time_window: required string
    .combined: required boolean
    .emergency: required boolean
    .low_priority: required boolean
    .nb_iot: required boolean
    .control_plane: required boolean
    .without_pdn: required boolean
    .network_capability: required string null
    .radio_capability_size: required integer=0..
  Event:
    .seq: required integer=1..
    .time: required string
    .type: required string=s1ap,nas,rrc,state,timer,procedure,rule,data,notice
    .side: required string=mme,sim
    .imsi: required string null
    .enb: required integer=0.. null
    .ebi: integer=0..
    .direction: string=uplink,downlink
    .message: string
    .hex: string
    .fields: object null
    .stream: integer=0..
    .security_header: string null
    .count: integer null
    .retransmission: integer=0..
    .verified: boolean
    .machine: string
    .from: string null
    .to: string null
    .timer: string
    .expiry: integer=0..
    .last: boolean
    .procedure: string=s1-setup,enb-configuration-update,configuration-transfer,reset,overload,attach,detach,tau,service-request,page,release,authenticate,identify,reallocate-guti,emm-information,handover,pdn-connectivity,pdn-disconnect,activate-dedicated-bearer,modify-bearer,deactivate-bearer,bearer-resource-allocation,bearer-resource-modification,e-rab-release,e-rab-modification,activate-test-mode,deactivate-test-mode,close-test-loop,open-test-loop,state,postamble,nas,ping,data
    .id: integer=0..
    .result: string=pending,success,rejected,timeout,aborted
    .cause: '@Cause null'
    .duration_ms: number
    .rule: integer=0..
    .action: string
    .plane: string
    .size: integer=0..
    .kind: string
    .level: string=debug,info,warning,error
    .text: string
  HeldMessage:
    .id: required integer=1..
    .imsi: required string null
    .enb: required integer=0.. null
    .direction: required string=uplink,downlink
    .message: required string
    .held_ms: required number
    .hex: required string
  Rule:
    .id: required integer=1..
    .side: required string=mme,sim
    .match: required object
    .match.imsi: string null
    .match.enb: integer=0.. null
    .match.direction: string=uplink,downlink null
    .match.message: string null
    .action: required string=reject,drop,delay,duplicate,corrupt-mac,patch,hold
    .skip: required integer=0..
    .times: required integer=1.. null
    .probability: required number
    .cause: required @Cause null
    .back_off: required string null
    .delay: required string null
    .mac: required string=nas,autn null
    .patch: required object null
    .matches: required integer=0..
    .hits: required integer=0..
    .held_count: required integer=0..
    .held: required array
    .held[]: '@HeldMessage'
  RuleRequest:
    .side: string=mme,sim
    .match: object
    .match.imsi: string null
    .match.enb: integer=0.. null
    .match.direction: string=uplink,downlink null
    .match.message: string null
    .action: required string=reject,drop,delay,duplicate,corrupt-mac,patch,hold
    .skip: integer=0..
    .times: integer=1.. null
    .probability: number
    .cause: integer string object
    .back_off: string null
    .delay: string null
    .mac: string=nas,autn null
    .patch: object null
  BulkRequest:
    .imsi: required string
    .count: required integer=1..
    .window: integer=1..16384
    .body: object
  BulkResult:
    .count: required integer=0..
    .results: required object
    .results.success: required integer=0..
    .results.rejected: required integer=0..
    .results.timeout: required integer=0..
    .results.aborted: required integer=0..
    .failures: required array
    .failures[]: object
    .failures[].result: required string=pending,success,rejected,timeout,aborted
    .failures[].cause: required @Cause null
    .failures[].detail: required string null
    .failures[].count: required integer=0..
    .latency_ms: required object null
    .latency_ms.p50: required number
    .latency_ms.p99: required number
    .latency_ms.max: required number
    .unknown: required integer=0..
    .pending: required integer=0..
    .not_started: required integer=0..
    .duration_ms: required number
  SimUeOptions:
    .algorithm: string=milenage,xor
    .k: string
    .opc: string
    .op: string
    .usim: boolean
    .imeisv: string null
    .ciphering: array
    .ciphering[]: string=eea0,eea1,eea2,eea3
    .integrity: array
    .integrity[]: string=eia0,eia1,eia2,eia3
    .attach_type: string=eps,combined,emergency
    .without_pdn: boolean
    .esm_information: boolean
    .low_priority: boolean
    .control_plane: boolean
    .user_plane_too: boolean
    .extended_service_request: boolean
    .apn: string null
    .pdn_type: string=ipv4,ipv6,ipv4v6,non-ip,ethernet
    .pco: array
    .pco[]: string=dns-ipv4,dns-ipv6,ipcp,pcscf-ipv4,pcscf-ipv6,address-by-nas,dhcpv4,bearer-control,ipv4-mtu,non-ip-mtu,ethernet-mtu,unstructured-mtu,rate-control,dns-security,pap,chap
    .extended_pco: boolean
    .user: string null
    .password: string null
    .dhcp: boolean
    .t3324: string null
    .t3412: string null
    .edrx: object null
    .edrx.cycle: integer=0..15
    .edrx.paging_time_window: integer=0..15
    .off_switch: boolean
    .ims_deregistration: boolean
    .disconnect_pdns: string=no,wait,no-wait
    .radio_capability_size: integer=0..200000
    .timers: object
    .timers.t3410: string null
    .timers.t3417: string null
    .timers.t3418: string null
    .timers.t3420: string null
    .timers.t3421: string null
    .timers.t3430: string null
    .timers.t3440: string null
    .timers.t3480: string null
    .timers.t3481: string null
    .timers.t3482: string null
    .timers.t3492: string null
    .timers.cell: string null
    .timers.release: string null
    .timers.reply: string null
    .quiet: boolean
    .imsi: string
    .enb: integer=0..
    .sqn: integer=0..
    .guti: string null
    .fail_deliveries: integer=0..255
    .by_imsi: boolean
    .force: boolean
  LoadPlan:
    .imsi: string
    .ues: integer=1..
    .shard: string
    .enbs: integer=1..4096
    .first_enb: integer=0..
    .flow: string object
    .flow.attach: integer=0..
    .flow.attach-detach: integer=0..
    .flow.attach-bearer-detach: integer=0..
    .flow.idle-service: integer=0..
    .flow.tau: integer=0..
    .flow.handover: integer=0..
    .s1_handover: boolean
    .switch_off: boolean
    .rate: integer=0.. null
    .ramp: string null
    .window: integer=1..
    .rounds: integer=1.. null
    .duration: string null
    .hold: string null
    .patience: string
    .thresholds: object
    .thresholds.max_failures: integer=0..
    .thresholds.max_failure_percent: number
    .thresholds.max_p99: string null
    .thresholds.min_rate: integer=0.. null
    .ue: '@SimUeOptions'
  Load:
    .id: required integer=1..
    .state: required string=connecting,running,done,stopped,failed
    .passed: required boolean null
    .detail: required string null
    .violations: required array
    .violations[]: string
    .plan: required @LoadPlan
    .duration_ms: required number
    .rate: required number
    .flows: required object
    .flows.planned: required integer=0.. null
    .flows.started: required integer=0..
    .flows.succeeded: required integer=0..
    .flows.failed: required integer=0..
    .flows.pending: required integer=0..
    .procedures: required object
    .series: required array
    .series[]: object
    .series[].second: required integer=0..
    .series[].flows: required integer=0..
    .series[].procedures: required integer=0..
    .series[].failures: required integer=0..
    .series[].latency_ms: required object null
    .series[].latency_ms.p50: required number
    .series[].latency_ms.p99: required number
    .series[].latency_ms.max: required number
  SimEnb:
    .id: required integer=0..
    .type: required string=macro,home,short-macro,long-macro
    .name: required string null
    .plmn: required string
    .tac: required integer=0..65535
    .nb_iot: required boolean
    .ue_answers_first: required boolean
    .ready: required boolean
    .mmes: required array
    .mmes[]: object
    .mmes[].state: required string=down,connecting,setting-up,ready
    .mmes[].name: required string null
    .mmes[].relative_capacity: required integer=0.. null
    .mmes[].overloaded: required boolean
    .mmes[].cause: required @Cause null
    .mmes[].connections: required integer=0..
    .pagings: required integer=0..
    .end_markers: required integer=0..
    .configuration_transfers: required integer=0..
  SimEnbOptions:
    .id: integer=0..
    .type: string=macro,home,short-macro,long-macro
    .name: string null
    .plmn: string
    .tac: integer=0..65535
    .nb_iot: boolean
    .ue_answers_first: boolean
  SimBearer:
    .ebi: required integer=1..15
    .linked_ebi: required integer=1..15 null
    .state: required string=active
    .apn: string
    .pdn_type: string null
    .ipv4: string null
    .ipv6: string null
    .ambr: '@Ambr'
    .emergency: boolean
    .control_plane_only: boolean
    .wlan_offload: object null
    .wlan_offload.eutran: required boolean
    .wlan_offload.utran: required boolean
    .serving_plmn_rate: integer=0.. null
    .pco: '@PcoSettings'
    .qos: required @Qos
    .tft: required array
    .tft[]: '@PacketFilter'
    .enb_teid: required integer=0.. null
    .uplink: required @Traffic
    .downlink: required @Traffic
  SimUe:
    .imsi: required string
    .switched_on: required boolean
    .emm_state: required string=deregistered,registered-initiated,registered,deregistered-initiated,tracking-area-updating-initiated,service-request-initiated
    .ecm_state: required string=idle,connected
    .guti: required string null
    .test_mode: required string=a,b,c,d,e,f,g,h,i null
    .test_loop: required string=a,b,c,d,e,f,g,h,i null
    .bearers: required array
    .bearers[]: '@SimBearer'
    .security: required object null
    .security.ciphering: required string
    .security.integrity: required string
    .security.ksi: required integer=0..
    .security.uplink_count: required integer=0..
    .security.downlink_count: required integer=0..
    .security.ncc: required integer=0..
    .enb: required integer=0.. null
    .tai: required @Tai null
    .tai_list: required array
    .tai_list[]: '@Tai'
    .connection: required object null
    .connection.mme: required integer=0..
    .connection.mme_ue_id: required integer=0.. null
    .connection.enb_ue_id: required integer=0..
    .t3412: required string null
    .psm: required object null
    .psm.t3324: required string
    .edrx: required object null
    .edrx.cycle: required string
    .edrx.paging_time_window: required string
    .power_saving: required boolean
    .last_reject: required @Cause null
    .t3346: required string null
    .t3396: required array
    .t3396[]: object
    .t3396[].apn: required string null
    .t3396[].remaining: required string
    .combined: required boolean
    .emergency: required boolean
    .control_plane: required boolean
    .imeisv: required string
    .sqn: required integer=0..
    .discarded_packets: required integer=0..
    .emm_information: required @NasMessage null
    .options: required @SimUeOptions
refused:
  PATCH /v1/config: [body.unknown_subscriber_cause=object, 'body.apns[].qos.qci=255']
  POST /v1/subscribers: [body.qci=255]
  PATCH /v1/subscribers/{imsi}: [body.imsi=001010000000001, body.count=1, body.qci=255, 'body.apns[].ipv4=10.64.0.1',
    'body.apns[].ipv6=2001:db8::1']
  POST /v1/enbs/{id}/reset: [body.cause=111, body.cause=protocol-error-unspecified, body.cause=object]
  POST /v1/ues/{imsi}/bearers: [body.linked_ebi=15, body.qos.qci=255, body.tft.operation=ignore, body.tft.operation=delete,
    body.tft.operation=add-filters, body.tft.operation=replace-filters, body.tft.operation=delete-filters,
    body.tft.operation=no-operation, 'body.tft.filters[]=1', 'body.tft.filters[]=15', 'body.tft.filters[].spi=1',
    'body.tft.filters[].ethertype=1', 'body.tft[].spi=1', 'body.tft[].ethertype=1']
  PATCH /v1/ues/{imsi}/bearers/{ebi}: [body.qos=object, body.qos.qci=9, body.qos.qci=255, body.qos.mbr_ul=64000,
    body.qos.mbr_ul=1Mbps, body.qos.mbr_dl=64000, body.qos.mbr_dl=1Mbps, body.qos.gbr_ul=64000, body.qos.gbr_ul=1Mbps,
    body.qos.gbr_dl=64000, body.qos.gbr_dl=1Mbps, body.ambr.dl=64000, body.ambr.dl=1Mbps, body.ambr.ul=64000,
    body.ambr.ul=1Mbps, body.tft.operation=delete, body.tft.operation=delete-filters, body.tft.operation=no-operation,
    'body.tft.filters[]=1', 'body.tft.filters[]=15', 'body.tft.filters[].spi=1', 'body.tft.filters[].ethertype=1',
    'body.tft[].spi=1', 'body.tft[].ethertype=1']
  DELETE /v1/ues/{imsi}/bearers/{ebi}: [body.cause=object]
  POST /v1/ues/{imsi}/release: [body.cause=111, body.cause=protocol-error-unspecified, body.cause=object]
  POST /v1/ues/{imsi}/nas: [body.message=emm-status, body.patience=1s]
  POST /v1/ues/{imsi}/test-loop: [body.delay=1s, body.mbsfn_area=1, body.mbsfn_area=255, body.mch=1, body.mch=14,
    body.logical_channel=1, body.logical_channel=28, body.setup=0760, body.return_on_srb=True, body.repetitions=1,
    body.repetitions=127]
  POST /v1/ues/{imsi}/ping: [body.ebi=15]
  POST /v1/ues/{imsi}/data: [body.ebi=15]
  POST /v1/rules: [body.action=reject, body.action=delay, body.action=patch, body.cause=111, body.cause=protocol-error-unspecified,
    body.cause=object, body.back_off=1s, body.delay=1s, body.mac=nas, body.mac=autn, body.patch=object]
  POST /v1/rules/{id}/release: [body.id=1]
  POST /v1/rules/{id}/drop: [body.id=1]
  POST /v1/sim/loads: [body.ramp=1s, body.ue.imsi=001010000000001, body.ue.enb=1, body.ue.sqn=1, body.ue.guti=001-01-8001-01-c0000001,
    body.ue.guti=None, body.ue.fail_deliveries=1, body.ue.fail_deliveries=255, body.ue.by_imsi=True, body.ue.force=True]
  PATCH /v1/sim/enbs/{id}: [body.type=home, body.type=short-macro, body.type=long-macro]
  POST /v1/sim/enbs/{id}/reset: [body.cause=111, body.cause=protocol-error-unspecified, body.cause=object]
  POST /v1/sim/enbs/{id}/s1ap: [body.message=object, body.mme=1]
  POST /v1/sim/ues: [body.by_imsi=True, body.force=True]
  PATCH /v1/sim/ues/{imsi}: [body.by_imsi=True, body.force=True]
  POST /v1/sim/ues/{imsi}/handover: [body.cancel=True]
  POST /v1/sim/ues/{imsi}/release: [body.cause=111, body.cause=protocol-error-unspecified, body.cause=object]
  POST /v1/sim/ues/{imsi}/e-rabs/{ebi}/release: [body.cause=111, body.cause=protocol-error-unspecified,
    body.cause=object]
  POST /v1/sim/ues/{imsi}/bearers: [body.linked_ebi=15, body.tft.operation=delete-filters, 'body.tft.filters[]=1',
    'body.tft.filters[]=15']
  PATCH /v1/sim/ues/{imsi}/bearers/{ebi}: [body.tft.operation=delete-filters, 'body.tft.filters[]=1',
    'body.tft.filters[]=15', body.cause=object]
  POST /v1/sim/ues/{imsi}/ping: [body.ebi=15, body.ipv6=True]
  POST /v1/sim/ues/{imsi}/data: [body.ebi=15]
  POST /v1/sim/rules: [body.side=mme, body.action=reject, body.action=delay, body.action=patch, body.cause=111,
    body.cause=protocol-error-unspecified, body.cause=object, body.back_off=1s, body.delay=1s, body.mac=nas,
    body.mac=autn, body.patch=object]
  POST /v1/sim/rules/{id}/release: [body.id=1]
  POST /v1/sim/rules/{id}/drop: [body.id=1]
  file: [file.token_file=1s, file.tls_cert=1s, file.tls_key=1s, file.subscribers=1s, file.unknown_subscriber_cause=object]
