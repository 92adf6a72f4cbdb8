# TS 36.509 5.3.2.3: an IPv4 address came by NAS, and no loop is closed.
title: In test mode the UE sends no uplink data
config: {profile: ts-36.508}

preamble:
  - state: 3a
  - call: GET /v1/ues/$imsi/bearers/5
    save: {packets: /uplink/packets}

steps:
  - call: POST /v1/ues/$imsi/ping
    reply: {result: timeout, sent: 1, received: 0}
  - call: POST /v1/sim/ues/$imsi/ping
    reply: {result: aborted, sent: 0}
  - wait: 5s
  - call: GET /v1/ues/$imsi/bearers/5
    reply: {uplink: {packets: $packets}}
  - name: outside test mode it answers
    only: virtual
    steps:
      - call: DELETE /v1/ues/$imsi/test-mode
      - call: POST /v1/ues/$imsi/ping
        reply: {received: 1, looped: false}

postamble:
  - state: 1
