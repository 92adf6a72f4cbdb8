/*
 * A client's search for a transport on which its peer answers. Each is first tried with a short
 * timeout. Those that timed out, rather than being refused, are tried again with a long one.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/text.h"
#include "lib/io/datagram.h"
#include "lib/sctp/association.h"

enum { SHORT_TRY_MS = 700, LONG_TRY_MS = 7000, TRANSPORT_COUNT = 3, OUTCOME_TEXT = 200 };

struct attempts {
    struct connect_options options;
    unsigned untried, silent;
    usec patience; /* the long timeout; 0 in the first round */
    char outcomes[TRANSPORT_COUNT][OUTCOME_TEXT];
};

bool connect_choose_source(struct ip *local, const struct endpoint *peer, struct error *error)
{
    char text[ADDRESS_TEXT];
    struct endpoint source = {*local, 0};
    int fd = socket_open(local, SOCK_DGRAM, 0);
    if (fd < 0)
        return socket_refuse_binding(error, "SCTP", &source);
    bool found =
        (socket_bind(fd, &source) || socket_refuse_binding(error, "SCTP", &source)) &&
        (socket_connect(fd, peer) || refuse(error, ERROR_UNAVAILABLE, "there is no route to %s: %s",
                                            ip_format(&peer->ip, text), strerror(errno)));
    if (found)
        *local = socket_local(fd).ip;
    close(fd);
    return found;
}

bool connect_choose_sources(const struct connect_options *options, struct ip_list *own,
                            struct error *error)
{
    struct ip_list given = ip_list_of(&options->local.ip, &options->secondary_locals);
    struct ip_list peers = ip_list_of(&options->peer.ip, &options->secondary_peers);
    *own = (struct ip_list){0};
    for (size_t i = 0; i < given.count; i++) {
        for (size_t j = 0; j < peers.count; j++) {
            struct ip source = given.items[i];
            struct endpoint peer = {peers.items[j], options->peer.port};
            if (connect_choose_source(&source, &peer, error))
                ip_list_add(own, &source);
            else if (error->kind == ERROR_INVALID)
                return false;
        }
    }
    return own->count > 0;
}

static void note(struct attempts *attempts, enum transport transport, const char *outcome)
{
    text_copy(attempts->outcomes[__builtin_ctz(transport)], OUTCOME_TEXT, outcome);
}

static enum transport take_transport(struct attempts *attempts)
{
    if (!attempts->untried && attempts->silent && !attempts->patience) {
        attempts->untried = attempts->silent;
        attempts->patience = MILLISECONDS(LONG_TRY_MS) / __builtin_popcount(attempts->silent);
    }
    enum transport first = attempts->untried & -attempts->untried;
    attempts->untried &= ~first;
    if (!attempts->untried && !attempts->silent)
        attempts->patience = MILLISECONDS(LONG_TRY_MS);
    return first;
}

static void on_deadline(void *loop UNUSED, struct timer *timer)
{
    struct association *association = CONTAINER_OF(timer, struct association, deadline);
    connect_attempt_failed(association, LINK_SILENT);
    if (association->state == STATE_GONE)
        association_free(association);
}

static bool try_next(struct association *association, struct error *error)
{
    struct attempts *attempts = association->attempts;
    for (enum transport transport; (transport = take_transport(attempts));) {
        struct link *link =
            transport == TRANSPORT_KERNEL
                ? kernel_connect(association->loop, &attempts->options, error)
                : userland_connect(association->loop, transport, &attempts->options, error);
        if (link) {
            association_set_link(association, link);
            timer_start(&association->loop->wheel, &association->deadline,
                        MAX(attempts->patience, MILLISECONDS(SHORT_TRY_MS)), on_deadline);
            return true;
        }
        note(attempts, transport, error->text);
    }
    return false;
}

static void give_up(struct association *association)
{
    const struct attempts *attempts = association->attempts;
    const struct connect_options *options = &attempts->options;
    char peer[IP_LIST_TEXT], reason[TRANSPORT_COUNT * (OUTCOME_TEXT + 16) + 2 * IP_LIST_TEXT];
    int size = snprintf(reason, sizeof reason, "cannot connect to %s",
                        ip_list_format(&options->peer, &options->secondary_peers, peer));
    const char *separator = ":";
    for (int i = 0; i < TRANSPORT_COUNT; i++) {
        if (!attempts->outcomes[i][0])
            continue;
        size += snprintf(reason + size, sizeof reason - size, "%s %s (%s)", separator,
                         attempts->outcomes[i], transport_name(1 << i));
        separator = ",";
    }
    association_finish(association, ASSOCIATION_FAILED, reason);
}

void connect_attempt_failed(struct association *association, enum link_news news)
{
    struct attempts *attempts = association->attempts;
    enum transport transport = association->info.transport;
    char outcome[OUTCOME_TEXT] = "refused";
    if (news == LINK_SILENT) {
        attempts->silent |= transport;
        text_copy(outcome, sizeof outcome, "no answer");
    } else if (news == LINK_REFUSED && transport == TRANSPORT_UDP) {
        snprintf(outcome, sizeof outcome, "refused at UDP port %u", attempts->options.udp_port);
    }
    note(attempts, transport, outcome);
    association_set_link(association, NULL);
    association->readable = false;
    if (!try_next(association, &(struct error){0}))
        give_up(association);
}

static bool are_of_size(const struct ip_list *list, size_t size)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].size != size)
            return false;
    return true;
}

static bool resolve_options(struct connect_options *options, struct error *error)
{
    if (!options->peer.ip.size || !options->peer.port)
        return refuse(error, ERROR_INVALID, "an SCTP peer needs an address and a port");
    size_t size = options->peer.ip.size;
    if ((options->local.ip.size && options->local.ip.size != size) ||
        !are_of_size(&options->secondary_locals, size) ||
        !are_of_size(&options->secondary_peers, size))
        return refuse(error, ERROR_INVALID,
                      "the local addresses and the peer's must all be IPv4 or all be IPv6");
    options->local.ip.size = options->peer.ip.size;
    if (!options->udp_port)
        options->udp_port = TUNNEL_UDP_PORT;
    return transports_resolve(&options->transports, error);
}

struct association *association_connect(struct loop *loop, const struct connect_options *options,
                                        struct error *error)
{
    struct connect_options resolved = *options;
    if (!resolve_options(&resolved, error))
        return NULL;
    struct error problem = {0};
    struct association *association = association_new(loop, options->handlers, options->context);
    struct attempts *attempts = association ? malloc(sizeof *attempts) : NULL;
    if (attempts) {
        *attempts = (struct attempts){.options = resolved, .untried = resolved.transports};
        association->attempts = attempts;
        if (try_next(association, &problem))
            return association;
    } else {
        error_set(&problem, ERROR_UNAVAILABLE, "", "out of memory");
    }
    association_abort(association);
    if (error)
        *error = problem;
    return NULL;
}
