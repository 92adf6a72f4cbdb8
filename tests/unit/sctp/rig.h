/* A listener and a client on one loop, which record what happens to them. */
#pragma once

#include "lib/sctp/sctp.h"
#include "tests/unit/unit.h"

struct side {
    struct association *association; /* the last that came up */
    size_t ups, downs, messages, discarded;
    enum association_end end;
    char reason[512];
    uint16_t last_stream;
    size_t last_size, max_queued, max_backlog;
    bool refuses, echoes, unordered;
    void (*on_message)(struct association *association);
};

extern struct rig {
    struct loop loop;
    struct listener *listener;
    struct side server, client;
    enum transport transport;
    uint32_t sent;
} rig;

/* Each transport, on IPv4 and on IPv6. */
enum { RAW_ROW = 2, UDP_ROW = 4, RIG_ROWS = 6 };

void rig_init(void);

/* False where the row's transport cannot be had, or is not $MMEMU_TEST_TRANSPORT if that is set. */
bool rig_listen(int row);
bool rig_connect(int row);
void rig_end(void);

struct listener_options server_options(const char *local, unsigned transports);
struct connect_options client_options(void);
struct association *start_client(struct connect_options options);

/* The sides check that these arrive intact and in order. At least 4 octets. */
void send_numbered(struct association *association, uint16_t stream, size_t size);

/* Turns the loop until the count is reached, and fails if it takes too long or overshoots. */
void await(const size_t *count, size_t wanted);

#define assert_holds(text, part)                                                                   \
    ck_assert_msg(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)
