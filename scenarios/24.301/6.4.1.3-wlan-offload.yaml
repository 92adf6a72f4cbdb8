# TS 24.301 6.4.1.3 and 9.9.4.18.
title: The UE stores the WLAN offload indication of each PDN connection
config:
  apns:
    - {name: internet, wlan_offload: s1-mode}
    - {name: ims, wlan_offload: iu-mode}
virtual_ue: {apn: internet}

preamble:
  - state: 1

steps:
  - state: 3
  - {expect: attach-accept, fields: {esm: {wlan_offload: "*"}}}
  - {expect: attach-complete, fields: {esm: {message: activate-default-eps-bearer-context-accept}}}
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: ims}}
  - call: GET /v1/sim/ues/$imsi
    reply:
      bearers:
        - {apn: internet, wlan_offload: {eutran: true, utran: false}}
        - {apn: ims, wlan_offload: {eutran: false, utran: true}}

postamble:
  - state: 1
