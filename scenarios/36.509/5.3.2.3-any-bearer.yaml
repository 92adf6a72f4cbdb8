# TS 36.509 5.3.2.3. Outside test mode, this TFT is refused: see tcid12/tcid12-bad-tft.
title: In test mode the UE accepts any bearer
config: {profile: ts-36.508}

preamble:
  - state: 3a

steps:
  - call: POST /v1/ues/$imsi/bearers
    body: {reference: 1}
  - expect: activate-dedicated-eps-bearer-context-accept
  - name: a TFT that creates no filter
    only: virtual
    steps:
      - call: POST /v1/ues/$imsi/bearers
        body: {reference: 2, tft: "20", force: true}
      - expect: activate-dedicated-eps-bearer-context-accept

postamble:
  - state: 1
