title: IP data goes both ways in NAS messages
description: >-
  One of mmemu's own scenarios, and no 3GPP test case. TS 24.301 5.6.1.2.2 and 6.6.4. The UE has to
  answer pings. The uplink packet is UDP between addresses that are reserved for documentation, and
  the gateway drops it.
tags: [extra, esm, control-plane, iot]
strict: true
purposes:
  1: The paged UE asks for terminating service, and answers a ping in ESM DATA TRANSPORT.
  2: With data of its own, the idle UE asks for originating service and sends it.
  3: The UE passes on that no further data will come.
requires: {pc_Control_Plane_CIoT_Optimisation: true, pc_S1_U_DataTransfer: false, pc_IP_PDN: true}
config: {iot: {control_plane: true, psm: false}}
virtual_ue: {control_plane: true}

preamble:
  - state: 3
  - {name: the UE answers pings, call: POST /v1/ues/$imsi/ping}
  - state: 2

steps:
  - call: POST /v1/ues/$imsi/ping
  - purpose: 1
    steps:
      - {expect: control-plane-service-request, fields: {service_type: mobile-terminating}}
      - {expect: esm-data-transport, direction: uplink, fields: {ebi: 5}}
  - state: 2
  - operator: send-octets
    with:
      hex: &packet 4500001f0000400040114e98c0000201c63364019c400009000b0000c0ffee
      release_assistance: no-further-data
  - purpose: 2
    any_order:
      - {expect: control-plane-service-request, fields: {service_type: mobile-originating}}
      - {expect: esm-data-transport, direction: uplink, fields: {ebi: 5, user_data: *packet}}
      - purpose: 3
        expect: esm-data-transport
        direction: uplink
        fields: {release_assistance: no-further-data}
  - expect: ue-context-release-command

postamble:
  - state: 1
