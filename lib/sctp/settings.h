/*
 * What both back ends do alike through the socket API of RFC 6458. Its structures have the same
 * names in lksctp and usrsctp but not the same layout, so each back end compiles this after its own
 * header.
 */
#pragma once

#include <errno.h>

#include "lib/sctp/link.h"

typedef int option_setter(void *socket, int level, int name, const void *value, socklen_t size);

#define SETTING(level, name, type, ...)                                                            \
    {                                                                                              \
        level, name, &(type){__VA_ARGS__}, sizeof(type)                                            \
    }

/* Accepted sockets inherit these. */
static inline bool apply_settings(void *socket, option_setter *set)
{
    const struct {
        int level, name;
        const void *value;
        socklen_t size;
    } settings[] = {
        SETTING(IPPROTO_SCTP, SCTP_NODELAY, int, 1),
        SETTING(IPPROTO_SCTP, SCTP_RECVRCVINFO, int, 1),
        SETTING(IPPROTO_SCTP, SCTP_EVENT, struct sctp_event, .se_type = SCTP_ASSOC_CHANGE,
                .se_on = 1),
        SETTING(IPPROTO_SCTP, SCTP_INITMSG, struct sctp_initmsg,
                .sinit_num_ostreams = ASSOCIATION_STREAMS, .sinit_max_init_timeo = RTO_MAX_MS / 2),
        SETTING(IPPROTO_SCTP, SCTP_RTOINFO, struct sctp_rtoinfo, .srto_initial = RTO_INITIAL_MS,
                .srto_min = RTO_MIN_MS, .srto_max = RTO_MAX_MS),
        SETTING(IPPROTO_SCTP, SCTP_ASSOCINFO, struct sctp_assocparams,
                .sasoc_asocmaxrxt = MAX_RETRANSMITS),
        SETTING(IPPROTO_SCTP, SCTP_PEER_ADDR_PARAMS, struct sctp_paddrparams,
                .spp_flags = SPP_HB_ENABLE, .spp_hbinterval = HEARTBEAT_MS,
                .spp_pathmaxrxt = MAX_RETRANSMITS),
        SETTING(IPPROTO_SCTP, SCTP_DELAYED_SACK, struct sctp_sack_info, .sack_delay = SACK_DELAY_MS,
                .sack_freq = 2),
    };
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        if (set(socket, settings[i].level, settings[i].name, settings[i].value, settings[i].size))
            return false;
    return true;
}

static inline enum link_news news_of_notification(struct link_input *input, size_t size)
{
    struct sctp_assoc_change change;
    if (size < sizeof change)
        return LINK_OTHER;
    memcpy(&change, input->buffer, sizeof change);
    if (change.sac_type != SCTP_ASSOC_CHANGE)
        return LINK_OTHER;
    /* TS 36.412 clause 7 uses streams in pairs: a peer such as srsEPC answers on the same one. */
    input->streams = MIN(change.sac_outbound_streams, change.sac_inbound_streams);
    if (change.sac_state == SCTP_COMM_UP)
        return LINK_UP;
    if (change.sac_state == SCTP_RESTART)
        return LINK_RESTARTED;
    if (change.sac_state == SCTP_SHUTDOWN_COMP)
        return LINK_CLOSED;
    /* RFC 6458 6.1.1: the peer's ABORT chunk follows, if there was one. */
    return size > sizeof change ? LINK_ABORTED : LINK_SILENT;
}

/* Interprets the result of a read. */
static inline enum link_news news_of_read(struct link_input *input, ssize_t size, int flags)
{
    if (size <= 0)
        return size == 0 ? LINK_CLOSED : link_news_of_errno(errno);
    if (flags & MSG_NOTIFICATION)
        return news_of_notification(input, (size_t)size);
    input->size = (size_t)size;
    return flags & MSG_EOR ? LINK_MESSAGE : LINK_PART;
}
