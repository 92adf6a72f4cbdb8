# TS 36.523-3 table 10.3.2.1-1, step 2a3Aa5Aa1.
title: Switch-off from E1, with IMS de-registration and a PDN disconnect
only: virtual
config: {profile: ts-36.508}
virtual_ue: {ims_deregistration: true, disconnect_pdns: wait}

preamble:
  - state: 2
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: ims}}
  - state: 2

steps:
  - name: step 1
    call: POST /v1/ues/$imsi/postamble
    body: {from: e1}
  - {name: step 2a1, expect: RRCConnectionRequest}
  - {name: step 2a2, expect: RRCConnectionSetup}
  - {name: step 2a3Aa1, expect: RRCConnectionSetupComplete}
  - expect: service-request
  - {name: step 2a3Aa2, expect: SecurityModeCommand}
  - {name: step 2a3Aa3, expect: SecurityModeComplete}
  - {name: step 2a3Aa4, expect: RRCConnectionReconfiguration}
  - {name: step 2a3Aa5, expect: RRCConnectionReconfigurationComplete}
  - {name: step 2a3Aa5Aa1, expect: pdn-disconnect-request, fields: {linked_ebi: 6}}
  - name: step 2a3Aa6
    expect: detach-request
    direction: uplink
    fields: {switch_off: true}
  - {name: step 2a4, expect: RRCConnectionRelease}

postamble:
  - state: 1
