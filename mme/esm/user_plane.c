/* Where the MME meets its gateway, and user data via the control plane (TS 24.301 6.6.4). */
#include "mme/conformance/conformance.h"
#include "mme/conformance/judge.h"
#include "mme/esm/esm.h"

static struct ue *owner_of(const struct mme *mme, const struct session *session)
{
    return pool_find(&mme->ues, session->owner);
}

static void report_data(struct ue *ue, uint8_t ebi, enum direction direction, const char *plane,
                        struct bytes data)
{
    struct event event = event_about(ue_subject(ue), EVENT_DATA, plane);
    event.ebi = ebi;
    event.direction = direction;
    event.payload = data;
    control_emit(ue->mme->control, &event);
}

static void send_gtpu(void *context, const struct gtpu_route *route, struct bytes header,
                      struct bytes payload)
{
    const struct mme_hooks *hooks = &((struct mme *)context)->hooks;
    if (hooks->send_gtpu)
        hooks->send_gtpu(hooks->context, route, header, payload);
}

static void to_host(void *context, struct bytes packet)
{
    const struct mme_hooks *hooks = &((struct mme *)context)->hooks;
    if (hooks->to_host)
        hooks->to_host(hooks->context, packet);
}

static void data_waits(void *mme, struct session *session)
{
    struct ue *ue = owner_of(mme, session);
    ue->downlink_waits = true;
    ue_touch(ue);
}

static bool to_control_plane(void *mme, struct session *session, struct bytes data)
{
    struct ue *ue = owner_of(mme, session);
    const struct bearer *bearer = ue->bearers;
    while (bearer && bearer->pdn->session != session)
        bearer = bearer->next;
    if (!bearer || bearer->state == BEARER_ACTIVE_PENDING || !ue_is_connected(ue) ||
        !ue->connection->signalling.secure)
        return false;
    report_data(ue, bearer->pdn->ebi, DOWNLINK, "control-plane", data);
    nas_send(ue, &(struct nas_message){NAS_ESM_DATA_TRANSPORT, bearer->pdn->ebi,
                                       .esm_data_transport = {.user_data = data}});
    if (ue->connection->signalling.release_assistance == RELEASE_AFTER_ONE_DOWNLINK) {
        ue_follow_on(ue, FOLLOW_ON_RELEASE);
        ue_touch(ue);
    }
    return true;
}

/*
 * TS 23.007 21.7 and 22: the eNB has lost the UE's context, so the UE is released and then paged,
 * even if no data waits. The source of a handover may well have let go of its tunnels already.
 */
static void error_indication(void *mme, struct tunnel *tunnel)
{
    struct ue *ue = owner_of(mme, tunnel->session);
    ue_notice(ue, LEVEL_WARNING, "gtpu-error-indication",
              "the eNB does not know the tunnel of bearer %u", (unsigned)tunnel->ebi);
    if (!ue_is_connected(ue) || ue->handover)
        return;
    connection_release(ue->connection, S1AP_CAUSE(TRANSPORT, TRANSPORT_RESOURCE_UNAVAILABLE));
    ue->downlink_waits = ue->registered;
    ue_touch(ue);
}

static void behind_nat(void *context, struct tunnel *tunnel, const struct endpoint *source)
{
    struct mme *mme = context;
    char signalled[ADDRESS_TEXT], seen[ADDRESS_TEXT];
    bool follows = mme->config.gtpu_follow_uplink;
    ue_notice(owner_of(mme, tunnel->session), follows ? LEVEL_INFO : LEVEL_WARNING,
              follows ? "gtpu-followed" : "gtpu-nat",
              "the eNB gave %s for S1-U, but its uplink comes from %s, %s",
              ip_format(&tunnel->path->ends.enb, signalled), endpoint_format(source, seen),
              follows ? "so downlink goes there" : "so behind NAT it gets no downlink");
}

static void unknown_extension(void *mme, const struct endpoint *source, uint8_t type)
{
    char text[ADDRESS_TEXT];
    control_notice(
        ((struct mme *)mme)->control, (struct subject){.side = SIDE_MME, .enb = NO_ENB},
        LEVEL_WARNING, "gtpu-unknown-extension",
        "GTP-U from %s is discarded for its extension header 0x%02x; more are only counted",
        endpoint_format(source, text), type);
}

/* An idle UE gets it when it next connects. One in power saving mode is not paged even if urgent.
 */
static void advertisement_due(void *mme, struct session *session, bool urgent)
{
    if (urgent || ue_is_connected(owner_of(mme, session)))
        data_waits(mme, session);
}

/* In slices, so that millions of sessions neither hold the loop nor are paged all at once. */
static void age_advertisements(void *control UNUSED, struct timer *timer)
{
    enum { SLICE = 256, SLICE_INTERVAL_MS = 50 };
    struct mme *mme = CONTAINER_OF(timer, struct mme, advertisements.timer);
    usec now = control_now(mme->control), wait = MILLISECONDS(SLICE_INTERVAL_MS);
    if (mme->advertisements.cursor == 0)
        mme->advertisements.round_began = now;
    if (!gateway_age_advertisements(mme->gateway, &mme->advertisements.cursor, SLICE)) {
        mme->advertisements.cursor = 0;
        wait = MAX(wait, mme->advertisements.round_began + ADVERTISEMENT_ROUND - now);
    }
    if (gateway_counters(mme->gateway)->sessions)
        timer_start(&mme->control->wheel, timer, wait, age_advertisements);
    mme_settle(mme);
}

void advertisements_start(struct mme *mme)
{
    struct timer *timer = &mme->advertisements.timer;
    if (!timer_is_running(timer))
        timer_start(&mme->control->wheel, timer, ADVERTISEMENT_ROUND, age_advertisements);
}

/* Data that is not IP has nowhere to go but the journal. */
static bool uplink_seen(void *mme, struct tunnel *tunnel, struct bytes data)
{
    struct ue *ue = owner_of(mme, tunnel->session);
    bool not_ip = tunnel->session->kind != SESSION_IP;
    if (not_ip && !tunnel->session->control_plane)
        report_data(ue, tunnel->ebi, UPLINK, "user-plane", data);
    judge_data(ue, tunnel, data);
    return probe_takes(ue, tunnel, data) || not_ip;
}

void user_plane_watch(struct ue *ue)
{
    bool wanted = ue->probe || judge_needs_data(ue);
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        session_watch(bearer->pdn->session, wanted || bearer->pdn->session->kind != SESSION_IP);
}

struct gateway *user_plane_new(struct mme *mme)
{
    static const struct gateway_hooks hooks = {
        send_gtpu,   to_host,    data_waits,        to_control_plane, error_indication,
        uplink_seen, behind_nat, unknown_extension, advertisement_due};
    return gateway_new(&hooks, mme);
}

void mme_receive_gtpu(struct mme *mme, const struct gtpu_route *route, struct bytes datagram)
{
    gateway_from_enb(mme->gateway, route, datagram);
    mme_settle(mme);
}

void mme_receive_from_host(struct mme *mme, struct bytes packet)
{
    gateway_from_host(mme->gateway, packet);
    mme_settle(mme);
}

void downlink_flush(struct ue *ue)
{
    ue->downlink_waits = false;
    for (struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer_is_default(bearer))
            session_flush(ue->mme->gateway, bearer->pdn->session);
}

void downlink_discard(struct ue *ue)
{
    ue->downlink_waits = false;
    for (struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer_is_default(bearer))
            session_discard(ue->mme->gateway, bearer->pdn->session);
}

bool downlink_is_buffered(const struct ue *ue)
{
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer->pdn->session->backlog)
            return true;
    return false;
}

void esm_data_transport_received(struct ue *ue, const struct nas_rx *rx)
{
    const struct nas_esm_data_transport *transport = &rx->message->esm_data_transport;
    const struct bearer *bearer = ue_bearer(ue, rx->message->ebi);
    uint8_t assistance = transport->release_assistance ? *transport->release_assistance & 3 : 0;
    if (!bearer) { /* 7.3.2 f */
        esm_send_status(ue, rx->message, ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY);
        return;
    }
    /* Before the indication is taken, or the advertisement would count as the one downlink. */
    if (session_is_due_advertisement(bearer->pdn->session))
        session_flush(ue->mme->gateway, bearer->pdn->session);
    /* 6.6.4.2 */
    ue->connection->signalling.release_assistance = assistance;
    ue_follow_on(ue, assistance == RELEASE_NO_FURTHER_DATA ? FOLLOW_ON_RELEASE : FOLLOW_ON_KEEP);
    report_data(ue, bearer->ebi, UPLINK, "control-plane", transport->user_data);
    session_uplink(ue->mme->gateway, bearer->pdn->session, transport->user_data);
}
