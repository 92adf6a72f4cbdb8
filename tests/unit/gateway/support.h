/* A gateway whose hooks record what they are given, and ways to make its input. */
#pragma once

#include "gateway/gateway.h"
#include "gateway/gtpu.h"
#include "gateway/packet.h"
#include "tests/unit/unit.h"

/* Writers whose octets last for the next 255 calls. */
struct writer *fresh(void);

struct ip ip(const char *text);
struct prefix prefix(const char *text);
const char *ip_text(struct ip address);

struct bytes udp_packet(const char *source, uint16_t source_port, const char *destination,
                        uint16_t destination_port);
struct bytes ping_packet(const char *source, const char *destination);
struct packet parsed(struct bytes octets);

uint32_t random_below(uint32_t bound);

/* A damaged copy in memory of exactly its size, which lasts until the next call. */
struct bytes mutated(struct bytes original);

struct sent {
    struct ip from;
    struct endpoint to;
    struct bytes datagram;
    struct gtpu_message message;
};

struct rig {
    struct gateway *gateway;
    struct sent sent[128];
    size_t sent_count, host_count, waits, control_count, seen_count, nat_notices;
    struct bytes to_host, by_control_plane;
    struct tunnel *indicated;
    bool reachable, consumes, closes; /* how the hooks behave */
};

extern struct rig rig;

void rig_start(void);
void rig_stop(void);

/* A session with default bearer 5, not connected. Either pool may be NULL. */
struct session *open_session(const char *ipv4_pool, const char *ipv6_pool);

void connect_tunnel(struct tunnel *tunnel, uint32_t teid); /* to the eNB 127.0.0.2 */
void from_enb(struct bytes datagram);                      /* from 127.0.0.2:40000 */
void uplink(const struct tunnel *tunnel, struct bytes data);
const struct sent *last_sent(void);

#define assert_dropped(reason, count)                                                              \
    ck_assert_uint_eq(gateway_counters(rig.gateway)->dropped[reason], count)
