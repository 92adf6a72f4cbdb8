title: The UE takes all of it from extended protocol configuration options
description: >-
  TS 24.301 6.4.1.3: every container may come in the extended IE instead. From outside, only the APN
  rate shows, and only on a UE that asks for it.
tags: [esm, default-bearer, rate-control]
strict: true
purposes:
  1: The UE stores the MTUs, the rates and the DNS server security information.
  2: The UE keeps to the APN rate.
requires: {mmemu_ePCO: true, pc_IP_PDN: true}
config:
  apns:
    - pco: &options
        ipv4_mtu: 1300
        non_ip_mtu: 1200
        ethernet_mtu: 1100
        unstructured_mtu: 1000
        apn_rate: {unit: hour, messages: 8, exception_reports: true}
        apn_exception_rate: {unit: hour, messages: 2}
        small_data_rate: {unit: day, messages: 30, exception_reports: true}
        small_data_exception_rate: {unit: week, messages: 3}
        dns_security: {protocol: dtls, port: 853, name: dns.example}
virtual_ue: {extended_pco: true}

preamble:
  - state: 1
  - state: 3
  - {name: the UE answers pings, call: POST /v1/ues/$imsi/ping}
  - state: 1

steps:
  - state: 3
  - optional:
      - {expect: attach-accept, fields: {esm: {pco: null, epco: [{name: apn-rate-control}]}}}
      - {purpose: 1, call: GET /v1/sim/ues/$imsi, reply: {bearers: [{pco: *options}]}}
      - purpose: 2
        call: POST /v1/ues/$imsi/ping
        body: {count: 10, patience: 1s}
        reply: {received: {not: {one_of: [9, 10]}}}

postamble:
  - state: 1
