/* Hands each message and packet to the parts of the judge, and keeps what they remember. */
#include "mme/conformance/judge.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "gateway/packet.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"

struct judge *judge_of(struct ue *ue)
{
    if (!ue->judge)
        ue->judge = calloc(1, sizeof *ue->judge);
    return ue->judge;
}

void judge_forget(struct ue *ue)
{
    if (!ue->judge)
        return;
    for (enum limit_kind kind = LIMIT_T3346; kind <= LIMIT_SERVING_PLMN_RATE; kind++)
        limits_remove(ue, kind, NULL);
    free(ue->judge);
    ue->judge = NULL;
}

/* It goes by way of the connection, which adds the IMSI later if that is not known yet. */
void judge_report(struct ue *ue, const char *kind, const char *format, ...)
{
    char text[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    struct event event = event_about(ue_subject(ue), EVENT_NOTICE, kind);
    event.notice.level = LEVEL_WARNING;
    event.payload = bytes_of_text(text);
    if (ue->connection)
        connection_emit(ue->connection, &event);
    else
        control_emit(ue->mme->control, &event);
}

/* What is remembered has to outlast the context that an unproven first message gets. */
static struct ue *claimed_by(struct ue *ue)
{
    struct ue *stored = ue_stored_context(ue);
    return stored ? stored : ue;
}

/* Only congestion and rules refuse a request with a back-off, so only then are requests noted. */
static bool may_refuse(const struct mme *mme)
{
    return mme->config.congestion.emm != CONGESTED_NOBODY ||
           mme->config.congestion.esm != CONGESTED_NOBODY || rules_exist(&mme->control->rules);
}

static void judge_one(const struct uplink *uplink)
{
    if (uplink->ue->mme->config.judge)
        deviation_uplink(uplink);
    back_off_uplink(uplink);
}

void judge_uplink(struct uplink uplink)
{
    const struct mme *mme = uplink.ue->mme;
    uplink.claimed = claimed_by(uplink.ue);
    bool wanted = uplink.claimed->judge || mme->config.judge || may_refuse(mme);
    if (!wanted || !judge_of(uplink.claimed))
        return;
    limits_remove_ended(uplink.claimed);
    judge_one(&uplink);

    struct nas_decoded decoded;
    uplink.carrier = uplink.message;
    uplink.message = nas_decode_valid(&decoded, nas_esm_container(uplink.carrier), UPLINK);
    if (uplink.message)
        judge_one(&uplink);
}

/* The messages that can give a UE its first limit, or put it in test mode. */
static const bool may_limit[NAS_TYPES] = {
    [NAS_ATTACH_ACCEPT] = true,
    [NAS_ATTACH_REJECT] = true,
    [NAS_TAU_REJECT] = true,
    [NAS_SERVICE_REJECT] = true,
    [NAS_ACTIVATE_DEFAULT_BEARER_REQUEST] = true,
    [NAS_ACTIVATE_DEDICATED_BEARER_REQUEST] = true,
    [NAS_MODIFY_BEARER_REQUEST] = true,
    [NAS_DEACTIVATE_BEARER_REQUEST] = true,
    [NAS_ACTIVATE_TEST_MODE] = true,
};

/* The ATTACH ACCEPT of an attach has only the limits that its APN is configured with. */
static bool may_give_limit(const struct ue *ue, enum nas_type type, const struct rule *rule)
{
    const struct mme_config *config = &ue->mme->config;
    if (type != NAS_ATTACH_ACCEPT || rule || !ue->emm || !ue->emm->accepted)
        return may_limit[type];
    for (size_t i = 0; i < config->apn_count; i++) {
        const struct apn *apn = &config->apns[i];
        if (apn->serving_plmn_rate != NOT_SET || apn->pco.apn_rate.present ||
            apn->pco.apn_exception_rate.present)
            return true;
    }
    return false;
}

static bool remembers_nothing(const struct ue *ue)
{
    const struct judge *judge = ue->judge;
    for (size_t i = 0; i < OPEN_REQUESTS_MAX; i++)
        if (judge->requests[i].pti)
            return false;
    return !judge->limits && !judge->test_mode_unclear && ue->test_mode == NO_TEST_MODE;
}

static void note_one(struct ue *ue, const struct nas_message *message, bool certain)
{
    if (ue->mme->config.judge && judge_of(ue))
        deviation_downlink(&ue->judge->dialogue, message);
    back_off_downlink(ue, message, certain);
    rate_control_downlink(ue, message, certain);
    test_data_downlink(ue, message);
}

void judge_downlink(struct ue *ue, const struct event *sent, const struct rule *rule)
{
    bool judging = ue->mme->config.judge;
    ue = claimed_by(ue);
    if (rule_does(rule, RULE_DROP) ||
        !(judging || ue->judge || may_give_limit(ue, nas_peek_type(sent->payload, DOWNLINK), rule)))
        return;
    /* A UE takes no timer value from a message without a valid MAC (TS 24.301 5.5.1.2.5). */
    bool certain = sent->nas.header != NAS_PLAIN &&
                   (!rule || rule_does(rule, RULE_PATCH) || rule_does(rule, RULE_DUPLICATE));
    struct nas_decoded outer, inner;
    const struct nas_message *message = nas_decode_valid(&outer, sent->payload, DOWNLINK);
    if (!message)
        return;
    note_one(ue, message, certain);
    if (nas_decode_valid(&inner, nas_esm_container(message), DOWNLINK))
        note_one(ue, &inner.message, certain);
    if (!ue->judge)
        return;
    user_plane_watch(ue);
    if (!judging && remembers_nothing(ue))
        judge_forget(ue);
}

bool judge_needs_data(const struct ue *ue)
{
    for (const struct limit *limit = ue->judge ? ue->judge->limits : NULL; limit;
         limit = limit->next)
        if (limit->kind >= LIMIT_APN_RATE)
            return true;
    return ue->test_mode != NO_TEST_MODE;
}

/* DHCP of either family; and ICMPv6 for routers, neighbours and multicast listeners. */
static bool configures_address(struct bytes data)
{
    enum { DHCPV4_SERVER = 67, DHCPV6_SERVER = 547 };
    static const uint8_t icmpv6_types[] = {131, 132, 133, 135, 136, 143};
    struct packet packet;
    struct udp udp;
    if (!packet_parse(data, &packet))
        return false;
    if (packet.protocol == PROTOCOL_ICMPV6)
        return packet.payload.size &&
               memchr(icmpv6_types, packet.payload.data[0], sizeof icmpv6_types);
    return udp_parse(&packet, &udp) &&
           udp.destination_port == (packet.source.size == 4 ? DHCPV4_SERVER : DHCPV6_SERVER);
}

void judge_data(struct ue *ue, const struct tunnel *tunnel, struct bytes data)
{
    const struct bearer *bearer = ue->judge ? bearer_find(ue, tunnel->ebi) : NULL;
    if (!bearer || (tunnel->session->kind == SESSION_IP && configures_address(data)))
        return;
    rate_control_count(ue, bearer->pdn);
    test_data_uplink(ue, tunnel, data);
}
