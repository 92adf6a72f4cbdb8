# TCID 12, by TS 24.301 6.4.2.3 and 6.4.2.4. Each TFT is given as its octets.
title: The UE checks the TFT, and refuses a bad one with the right cause

preamble:
  - state: 3

steps:
  - name: an operation other than "create"
    call: POST /v1/ues/$imsi/bearers
    body: {reference: 2, force: true, tft: 61320f023011}
    reply: {result: rejected}
  - {expect: activate-dedicated-eps-bearer-context-reject, fields: {cause: 41}}
  - name: no packet filter
    call: POST /v1/ues/$imsi/bearers
    body: {reference: 2, force: true, tft: "20"}
    reply: {result: rejected}
  - {expect: activate-dedicated-eps-bearer-context-reject, fields: {cause: 42}}
  - name: a port range that no packet can be in
    call: POST /v1/ues/$imsi/bearers
    body: {reference: 2, force: true, tft: 21320f055100ff0001}
    reply: {result: rejected}
  - {expect: activate-dedicated-eps-bearer-context-reject, fields: {cause: 44}}
  - name: two filters with one identifier
    call: POST /v1/ues/$imsi/bearers
    body: {reference: 2, force: true, tft: 22320e023006320f023011}
    reply: {result: rejected}
  - {expect: activate-dedicated-eps-bearer-context-reject, fields: {cause: 45}}

postamble:
  - state: 1
