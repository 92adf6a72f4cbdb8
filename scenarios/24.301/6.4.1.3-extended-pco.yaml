# TS 24.301 6.4.1.3: every container may come in the extended IE instead.
title: The UE takes all of it from extended protocol configuration options
only: virtual
config:
  apns:
    - name: internet
      pco: &options
        ipv4_mtu: 1300
        non_ip_mtu: 1200
        ethernet_mtu: 1100
        unstructured_mtu: 1000
        apn_rate: {unit: minute, messages: 20, exception_reports: true}
        apn_exception_rate: {unit: hour, messages: 2}
        small_data_rate: {unit: day, messages: 30, exception_reports: true}
        small_data_exception_rate: {unit: week, messages: 3}
        dns_security: {protocol: dtls, port: 853, name: dns.example}
virtual_ue: {extended_pco: true}

steps:
  - operator: switch-on
  - {expect: attach-accept, fields: {esm: {pco: null, epco: [{name: ipv4-link-mtu}]}}}
  - {call: GET /v1/sim/ues/$imsi, reply: {bearers: [{pco: *options}]}}

postamble:
  - state: 1
