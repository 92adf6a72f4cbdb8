# TS 36.523-3 table 10.3.3.2-1, step 4a3Aa5Aa1.
title: Switch-off from E2_T3440, with IMS de-registration and a PDN disconnect
only: virtual
config: {profile: ts-36.508}
virtual_ue: {ims_deregistration: true, disconnect_pdns: wait}

preamble:
  - state: 3
  - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: ims}}

steps:
  - name: steps 1 to 3
    call: POST /v1/ues/$imsi/postamble
    body: {from: e2-t3440}
  - {name: step 1, expect: ue-context-release-command}
  - expect: RRCConnectionRelease
  - {name: step 4a1, expect: RRCConnectionRequest}
  - {name: step 4a2, expect: RRCConnectionSetup}
  - {name: step 4a3Aa1, expect: RRCConnectionSetupComplete}
  - expect: service-request
  - {name: step 4a3Aa2, expect: SecurityModeCommand}
  - {name: step 4a3Aa3, expect: SecurityModeComplete}
  - {name: step 4a3Aa4, expect: RRCConnectionReconfiguration}
  - {name: step 4a3Aa5, expect: RRCConnectionReconfigurationComplete}
  - {name: step 4a3Aa5Aa1, expect: pdn-disconnect-request, fields: {linked_ebi: 6}}
  - name: step 4a3Aa6
    expect: detach-request
    direction: uplink
    fields: {switch_off: true}
  - {name: step 4a4, expect: RRCConnectionRelease}

postamble:
  - state: 1
