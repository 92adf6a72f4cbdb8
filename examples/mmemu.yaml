# yaml-language-server: $schema=../schemas/config.schema.json
#
#   mmemu serve --config mmemu.yaml --check
#   mmemu serve --config mmemu.yaml
#
# Every key is optional. A flag wins over an MMEMU_* variable, and that over this file.
# A relative path starts at this file's folder. `curl localhost:8080/v1/config` shows every default.

# --- Listeners. For a real eNB, give s1 and gtpu an address that it can reach.
http: 127.0.0.1:8080
s1: 127.0.0.1:36412
sctp: auto                    # or some of kernel, raw, udp
# gtpu: 192.0.2.1:2152
# gtpu_advertise: 203.0.113.1 # what eNBs are told, behind NAT
# gtpu_follow_uplink: true    # for eNBs that are behind NAT themselves
# tun: mme0                   # joins UEs to this host; needs CAP_NET_ADMIN

# --- Access. Beyond loopback, the API needs a token or no_auth.
# token_file: token
# tls_cert: cert.pem
# tls_key: key.pem

# --- Observing
log_level: info
log_format: text              # or json
# pcap: mme.pcapng

# --- The network. From here to the subscribers, PATCH /v1/config takes the same keys.
profile: default              # or ts-36.508, for the conformance tests' values
name: mmemu
plmn: 001-01
tacs: []                      # none for any
mme_code: 1                   # each MME of a pool has its own
relative_capacity: 255

security:                     # in order of preference
  ciphering: [eea0, eea2]
  integrity: [eia2]

timers:
  t3412: 54m                  # periodic TAU, or deactivated
  t3485: 8s

apns:                         # the first is the default
  - name: internet
    ipv4_pool: 10.64.0.0/10
    qos: {qci: 9}
    ambr: {dl: 1 Gbps, ul: 1 Gbps}
  - name: ims                 # the rest is as in the built-in APN of that name
  - name: iot
    ipv4_pool: 10.200.0.0/16
    non_ip: true

# --- Subscribers: a list, or a file such as `subscribers: subscribers.csv`.
# db: subscribers.db          # keeps SQNs, and what the API changes
no_test_subscribers: false    # true drops those with public keys: all of PLMN 001-01
subscribers:
  - imsi: "001010000000100"
    k: 465b5ce8b199b49faa5f0a2ee238a6bc
    op: cdc202d5123e20f62b6d676ac72cb318
    apns: [{name: iot, ipv4: 10.200.0.100}, internet]
  - imsi: "999700000000001"
    count: 1000               # a range with one key
    k: 465b5ce8b199b49faa5f0a2ee238a6bc
    opc: cd63cb71954a9f4e48a5994e37a02baf
    amf: "8000"
    sqn: 4096                 # the last one used
