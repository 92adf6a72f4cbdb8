/* S1AP's SCTP associations: the MME's listener, and the virtual eNBs' clients. */
#pragma once

#include "app/runtime/clock.h"
#include "app/runtime/settings.h"
#include "lib/sctp/sctp.h"
#include "sim/sim.h"

/* One end of an association. */
struct link {
    struct list node;
    struct links *links;
    struct association *association;
    struct enb *enb;      /* at the MME's end */
    struct sim_link *sim; /* at a virtual eNB's */
    bool up;

    /* Where both ends are in this process. An orphan has lost its other end, and will hear of that.
     */
    struct link *stored;
    bool orphan;
    uint64_t mark; /* what it had sent at links_mark */
};

struct links {
    const struct settings *settings;
    struct protocol_clock *clock;
    struct mme *mme; /* set once it has been made; or NULL */

    struct listener *listener; /* NULL without an MME */
    struct list accepted, connected;
    struct link *serving; /* whose handler runs */
    uint64_t sent;        /* messages, by all */
    usec next_refusal_notice;
    bool shutting_down;
    bool ending; /* the loop will not turn again, so there is no time for a graceful shutdown */
};

void links_init(struct links *links, const struct settings *settings, struct protocol_clock *clock);
bool links_listen(struct links *links, struct error *error);

/* Whether the settings name an MME, and a transport that can be had. */
bool links_check_mmes(const struct settings *settings, const char *command, struct error *error);

/* Ends the virtual eNBs' associations gracefully, for good. It is done once none are up. */
void links_shut_down(struct links *links);
bool links_are_up(const struct links *links);

/* Aborts what is left. */
void links_destroy(struct links *links);

/* The hooks of the MME and of the virtual side. A link knows its owner, so they need no context. */
void *links_connect(struct links *links, struct sim_link *sim, size_t mme);
void links_send(void *context, void *link, uint16_t stream, struct bytes pdu);
void links_close(void *context, void *link);

/* Whether an eNB outside this process is connected. */
bool links_have_real_enb(const struct links *links);

/* Inside the process: notes what has been sent, and returns how much of it is still on its way. */
uint64_t links_mark(struct links *links);

/* Whether all of that has arrived, and no association is half open or half closed. */
bool links_have_reached_mark(const struct links *links);
