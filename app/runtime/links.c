#include "app/runtime/links.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "app/runtime/addresses.h"
#include "mme/mme.h"

/* Messages read without once catching up: some 50 ms of work. */
enum { OVERLOAD_BACKLOG = 20000 };

/* Refused eNBs try again and again, and must not fill the log. */
enum { REFUSAL_NOTICE_SECONDS = 10 };

void links_init(struct links *links, const struct settings *settings, struct protocol_clock *clock)
{
    *links = (struct links){.settings = settings, .clock = clock};
    list_init(&links->accepted);
    list_init(&links->connected);
}

static void discard(struct link *link)
{
    if (link->stored) {
        link->stored->stored = NULL;
        link->stored->orphan = true;
    }
    list_remove(&link->node);
    free(link);
}

static bool are_synonyms(const struct link *one, const struct link *other)
{
    const struct association_info *a = association_info(one->association);
    const struct association_info *b = association_info(other->association);
    return a->transport == b->transport && a->local.port == b->peer.port &&
           a->peer.port == b->local.port &&
           (ip_equal(&a->local.ip, &b->peer.ip) || ip_equal(&a->peer.ip, &b->local.ip));
}

/* Either end may be the first to come up. */
static void come_up(struct link *link, struct list *other_ends)
{
    link->up = true;
    LIST_EACH(struct link, other, other_ends, node) {
        if (other->up && !other->stored && !other->orphan && are_synonyms(link, other)) {
            link->stored = other;
            other->stored = link;
            return;
        }
    }
}

PRINTF(3, 4)
static void report(const struct link *link, enum level level, const char *format, ...)
{
    char text[200], peer[ADDRESS_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    struct subject subject = {SIDE_MME, .enb = link->enb ? link->enb->id : NO_ENB};
    if (link->sim)
        subject = (struct subject){SIDE_SIM, .enb = link->sim->enb->options.id};
    control_notice(link->links->clock->control, subject, level, "association", "SCTP with %s: %s",
                   endpoint_format(&association_info(link->association)->peer, peer), text);
}

static bool accepted(void *context, struct association *association)
{
    struct links *links = context;
    const struct association_info *info = association_info(association);
    struct link *link = calloc(1, sizeof *link);
    if (!link)
        return false;
    protocol_clock_update(links->clock);
    *link = (struct link){.links = links, .association = association};
    link->enb = mme_link_up(links->mme, link, &info->local, &info->peer, info->streams);
    if (!link->enb) {
        report(link, LEVEL_WARNING, "refused, as there is no room for another eNB");
        free(link);
        return false;
    }
    association_set_user(association, link);
    list_append(&links->accepted, &link->node);
    come_up(link, &links->connected);
    return true;
}

/* Moves the clock, and returns the association's link; NULL if a timer has given that up. */
static struct link *serve(struct links *links, struct association *association)
{
    links->serving = association_user(association);
    protocol_clock_update(links->clock);
    return links->serving;
}

static bool connected(void *context, struct association *association)
{
    struct links *links = context;
    if (!association_user(association))
        return false; /* the MME has restarted it, and the eNB makes a new one */
    struct link *link = serve(links, association);
    if (link) {
        come_up(link, &links->accepted);
        sim_link_up(link->sim, association_info(association)->streams);
    }
    return true;
}

static void received(void *context, struct association *association, uint16_t stream,
                     struct bytes pdu)
{
    struct links *links = context;
    struct link *link = serve(links, association);
    if (link && link->sim) {
        sim_receive(link->sim, stream, pdu);
    } else if (link) {
        links->mme->overloaded = listener_backlog(links->listener) > OVERLOAD_BACKLOG;
        mme_receive(link->enb, stream, pdu);
    }
}

static void ended(void *context, struct association *association, enum association_end end,
                  const char *reason)
{
    struct link *link = serve(context, association);
    if (!link)
        return;
    if (!link->orphan && !link->links->shutting_down)
        report(link, end == ASSOCIATION_CLOSED ? LEVEL_INFO : LEVEL_WARNING, "%s", reason);
    struct link was = *link;
    association_set_user(association, NULL);
    discard(link);
    if (was.sim)
        sim_link_down(was.sim);
    else
        mme_link_down(was.enb);
}

static void discarded(void *context, struct association *association, size_t size)
{
    struct link *link = serve(context, association);
    if (link)
        report(link, LEVEL_WARNING, "discarded a message of %zu octets; the limit is %d", size,
               ASSOCIATION_MESSAGE_MAX);
}

static void refused(void *context, const char *reason)
{
    struct links *links = context;
    usec now = loop_now(links->clock->loop);
    if (now < links->next_refusal_notice)
        return;
    links->next_refusal_notice = now + SECONDS(REFUSAL_NOTICE_SECONDS);
    protocol_clock_update(links->clock);
    control_notice(links->clock->control, (struct subject){SIDE_MME, .enb = NO_ENB}, LEVEL_WARNING,
                   "association", "further eNBs are refused: %s", reason);
}

bool links_listen(struct links *links, struct error *error)
{
    static const struct association_handlers handlers = {accepted, received, ended, discarded,
                                                         refused};
    const struct settings *settings = links->settings;
    struct listener_options options = {
        .local = settings->s1,
        .secondary = settings->s1_secondary,
        .udp_port = settings->sctp_udp_port,
        .transports = settings->transports,
        .handlers = &handlers,
        .context = links,
    };
    links->listener = listener_open(links->clock->loop, &options, error);
    return links->listener != NULL;
}

bool links_check_mmes(const struct settings *settings, const char *command, struct error *error)
{
    if (!settings->mmes.count)
        return refuse(error, ERROR_INVALID, "%s needs --mme ADDR[:PORT]; see 'mmemu %s --help'",
                      command, command);
    for (unsigned transport = TRANSPORT_KERNEL; transport <= TRANSPORT_UDP; transport *= 2)
        if (settings->transports & transport && transport_is_available(transport, error))
            return true;
    return settings->transports == TRANSPORT_AUTO;
}

static struct connect_options way_to_mme(const struct links *links, size_t mme)
{
    const struct settings *settings = links->settings;
    const struct pool_member *member = &settings->mmes.items[mme];
    if (!links->listener)
        return (struct connect_options){member->address,
                                        member->udp_port ? member->udp_port
                                                         : settings->sctp_udp_port,
                                        .transports = settings->transports,
                                        .secondary_peers = member->secondary,
                                        .local.ip = settings->sctp_sources.items[0],
                                        .secondary_locals = settings->sctp_sources};
    const struct listener_options *own = listener_bound(links->listener);
    return (struct connect_options){endpoint_from_here(own->local), own->udp_port,
                                    .transports = own->transports & -own->transports};
}

void *links_connect(struct links *links, struct sim_link *sim, size_t mme)
{
    static const struct association_handlers handlers = {connected, received, ended, discarded,
                                                         NULL};
    struct connect_options options = way_to_mme(links, mme);
    options.handlers = &handlers;
    options.context = links;
    struct link *link = links->shutting_down ? NULL : calloc(1, sizeof *link);
    if (!link)
        return NULL;
    struct error error;
    link->association = association_connect(links->clock->loop, &options, &error);
    if (!link->association) {
        control_notice(links->clock->control,
                       (struct subject){SIDE_SIM, .enb = sim->enb->options.id}, LEVEL_WARNING,
                       "association", "%s", error.text);
        free(link);
        return NULL;
    }
    link->links = links;
    link->sim = sim;
    association_set_user(link->association, link);
    list_append(&links->connected, &link->node);
    return link;
}

void links_send(void *context UNUSED, void *transport, uint16_t stream, struct bytes pdu)
{
    struct link *link = transport;
    link->links->sent += association_send(link->association, stream, pdu);
}

void links_close(void *context UNUSED, void *transport)
{
    struct link *link = transport;
    struct links *links = link->links;
    if (links->serving == link)
        links->serving = NULL;
    (links->ending ? association_abort : association_close)(link->association);
    discard(link);
}

void links_shut_down(struct links *links)
{
    links->shutting_down = true;
    LIST_EACH(struct link, link, &links->connected, node)
        association_shut_down(link->association);
}

bool links_are_up(const struct links *links)
{
    LIST_EACH(struct link, link, &links->connected, node)
        if (link->up)
            return true;
    return false;
}

void links_destroy(struct links *links)
{
    LIST_EACH(struct link, link, &links->connected, node) {
        association_abort(link->association);
        discard(link);
    }
    listener_close(links->listener);
    LIST_EACH(struct link, link, &links->accepted, node)
        discard(link);
}

bool links_have_real_enb(const struct links *links)
{
    LIST_EACH(struct link, link, &links->accepted, node)
        if (!link->stored && !link->orphan && link->enb->id != NO_ENB)
            return true;
    return false;
}

static uint64_t mark(struct link *link)
{
    link->mark = association_info(link->association)->sent;
    return link->mark - association_info(link->stored->association)->received;
}

uint64_t links_mark(struct links *links)
{
    uint64_t under_way = 0;
    LIST_EACH(struct link, link, &links->connected, node)
        if (link->stored)
            under_way += mark(link) + mark(link->stored);
    return under_way;
}

static bool has_arrived(const struct link *link)
{
    return association_info(link->stored->association)->received >= link->mark;
}

bool links_have_reached_mark(const struct links *links)
{
    if (!links->listener)
        return true;
    LIST_EACH(struct link, link, &links->connected, node)
        if (!link->stored || !has_arrived(link) || !has_arrived(link->stored))
            return false;
    LIST_EACH(struct link, link, &links->accepted, node)
        if (link->orphan)
            return false;
    return true;
}
