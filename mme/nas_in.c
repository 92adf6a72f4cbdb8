/* Who sent a NAS message, whether it may be believed (TS 24.301 4.4.4.3), and what rules say. */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/workspace.h"

enum trust {
    NEEDS_MAC,
    MAY_LACK_MAC, /* until the secure exchange is established */
    OPENS,        /* the same, and it may be the first on a connection */
};

static const uint8_t trust[NAS_TYPES] = {
    [NAS_ATTACH_REQUEST] = OPENS,
    [NAS_DETACH_REQUEST_UPLINK] = OPENS,
    [NAS_TAU_REQUEST] = OPENS,
    [NAS_SERVICE_REQUEST] = OPENS,
    [NAS_EXTENDED_SERVICE_REQUEST] = OPENS,
    [NAS_CONTROL_PLANE_SERVICE_REQUEST] = OPENS,
    [NAS_IDENTITY_RESPONSE] = MAY_LACK_MAC,
    [NAS_AUTHENTICATION_RESPONSE] = MAY_LACK_MAC,
    [NAS_AUTHENTICATION_FAILURE] = MAY_LACK_MAC,
    [NAS_SECURITY_MODE_REJECT] = MAY_LACK_MAC,
    [NAS_DETACH_ACCEPT] = MAY_LACK_MAC,
};

/* Who the sender of a first message says that it is. */
struct claim {
    struct ue *ue;
    imsi_t imsi;
    uint32_t m_tmsi;
};

static struct claim claim_of_context(struct ue *ue, uint32_t m_tmsi)
{
    return (struct claim){ue, ue ? ue->imsi : 0, m_tmsi};
}

static struct claim claim_of_identity(const struct mme *mme, const struct nas_identity *identity)
{
    if (identity->type == IDENTITY_GUTI)
        return claim_of_context(ue_by_guti(mme, &identity->guti), identity->guti.m_tmsi);
    if (identity->type == IDENTITY_TMSI)
        return claim_of_context(ue_by_s_tmsi(mme, mme->config.mme_code, identity->tmsi),
                                identity->tmsi);
    imsi_t imsi = identity->type == IDENTITY_IMSI ? identity->imsi : 0;
    return (struct claim){imsi ? mme_find_ue(mme, imsi) : NULL, imsi, 0};
}

/* 5.5.1.2.2, 5.5.3.2.2: a UE that comes from another system names its own GUTI in second place. */
static struct claim claim_of_either(const struct mme *mme, const struct nas_identity *identity,
                                    const struct guti *additional)
{
    struct claim claim = claim_of_identity(mme, identity);
    if (claim.imsi || !additional)
        return claim;
    return claim_of_context(ue_by_guti(mme, additional), additional->m_tmsi);
}

/* No first message should be ciphered. Where the header says so, EEA0 leaves it readable. */
static struct claim claim_of(const struct mme *mme, const struct nas_envelope *envelope,
                             const struct s1ap_s_tmsi *s_tmsi)
{
    struct nas_decoded decoded;
    const struct nas_message *message = nas_decode_sound(&decoded, envelope->payload, UPLINK);
    enum nas_type type = message ? message->type : NAS_UNKNOWN;
    if (type == NAS_ATTACH_REQUEST)
        return claim_of_either(mme, &message->attach_request.identity,
                               message->attach_request.additional_guti);
    if (type == NAS_DETACH_REQUEST_UPLINK)
        return claim_of_identity(mme, &message->detach_request_uplink.identity);
    if (type == NAS_TAU_REQUEST)
        return claim_of_either(
            mme, &(struct nas_identity){IDENTITY_GUTI, .guti = message->tau_request.old_guti},
            message->tau_request.additional_guti);
    if (s_tmsi)
        return claim_of_context(ue_by_s_tmsi(mme, s_tmsi->mme_code, s_tmsi->m_tmsi),
                                s_tmsi->m_tmsi);
    if (type == NAS_EXTENDED_SERVICE_REQUEST)
        return claim_of_identity(mme, &message->extended_service_request.identity);
    return (struct claim){0};
}

static struct nas_unprotected open_with(struct ue *ue, struct nas_security *security,
                                        const struct nas_envelope *envelope)
{
    struct writer buffer = WRITER_ON(ue->mme->workspace->deciphered);
    return nas_unprotect(security, UPLINK, envelope, &buffer);
}

static bool completes_security_mode(struct nas_unprotected nas)
{
    return nas_peek_type(nas.plain, UPLINK) == NAS_SECURITY_MODE_COMPLETE;
}

/* New keys vouch for SECURITY MODE COMPLETE and nothing else, and only they do. */
static struct nas_unprotected unprotect(struct ue *ue, const struct nas_envelope *envelope)
{
    struct nas_security *offered = ue ? security_mode_offered(ue) : NULL;
    struct nas_unprotected nas, unproven = {NAS_BAD_MAC, 0, envelope->payload};
    if (offered) {
        struct nas_security trial = *offered;
        nas = open_with(ue, &trial, envelope);
        if (nas.verdict == NAS_VERIFIED && completes_security_mode(nas)) {
            *offered = trial;
            return nas;
        }
    }
    if (!ue || !ue->has_security)
        return unproven;
    nas = open_with(ue, &ue->security, envelope);
    if (offered && completes_security_mode(nas))
        nas.verdict = NAS_BAD_MAC;
    /* A request under keys that we do not share can only be read if it was not really ciphered. */
    bool legible = trust[nas_peek_type(envelope->payload, UPLINK)] == OPENS;
    return nas.verdict == NAS_BAD_MAC && legible ? unproven : nas;
}

/* A sender that has not proven its claim gets a context of its own, and leaves the other alone. */
static struct ue *receive_first(struct connection *connection, const struct nas_envelope *envelope,
                                const struct s1ap_s_tmsi *s_tmsi, struct nas_unprotected *nas)
{
    struct mme *mme = connection->enb->mme;
    struct claim claim = claim_of(mme, envelope, s_tmsi);
    *nas = unprotect(claim.ue, envelope);
    bool proven = claim.ue && nas->verdict == NAS_VERIFIED;
    struct ue *ue = proven ? claim.ue : ue_new(mme);
    if (!ue)
        return NULL;
    ue->imsi = claim.imsi;
    if (proven && claim.m_tmsi)
        ue_confirm_guti(ue, claim.m_tmsi);
    connection_bind(connection, ue);
    connection_owns_event(connection, mme->workspace->event);
    return ue;
}

/* 4.4.5. A container that EEA0 would have left as it is may come under either header. */
static bool lacks_ciphering(const struct ue *ue, enum nas_header header, struct bytes plain)
{
    enum nas_type type = nas_peek_type(plain, UPLINK);
    if (nas_header_is_ciphered(header))
        return false;
    if (type != NAS_CONTROL_PLANE_SERVICE_REQUEST)
        return trust[type] == NEEDS_MAC && ue->connection->secure;
    if (header == NAS_PARTLY_CIPHERED || ue->security.eea == EEA0)
        return false;
    struct nas_decoded decoded;
    const struct nas_message *request = nas_decode_sound(&decoded, plain, UPLINK);
    return request && (request->control_plane_service_request.esm.data ||
                       request->control_plane_service_request.container.data);
}

/* NULL if the message may be processed. */
static const char *objection(const struct ue *ue, enum nas_header header,
                             const struct nas_unprotected *nas, bool first)
{
    enum nas_type type = nas_peek_type(nas->plain, UPLINK);
    bool verified = nas->verdict == NAS_VERIFIED;
    if (ue->connection->releasing && !(verified && type == NAS_DETACH_REQUEST_UPLINK))
        return "the connection is being released";
    if (first && trust[type] != OPENS)
        return "it cannot open a connection";
    if (verified && trust[type] == NEEDS_MAC && !ue->connection->secure &&
        type != NAS_SECURITY_MODE_COMPLETE)
        return "the secure exchange of NAS messages is not established";
    if (verified)
        return lacks_ciphering(ue, header, nas->plain) ? "it is not ciphered" : NULL;
    /* A UE whose attach is stuck may start over on the same connection. */
    bool starts_over = type == NAS_ATTACH_REQUEST && !ue->registered;
    if (trust[type] != NEEDS_MAC && (!ue->connection->secure || starts_over))
        return NULL;
    if (nas->verdict == NAS_REPLAYED)
        return "its NAS COUNT has been used before";
    return header == NAS_PLAIN ? "it is not integrity protected" : "it failed the integrity check";
}

static void reject_by_rule(struct ue *ue, const struct rule *rule, const struct message_info *info,
                           struct bytes plain, bool verified)
{
    struct nas_decoded decoded;
    const struct nas_message *request = nas_decode_into(&decoded, plain, UPLINK);
    struct nas_rx rx = {plain, request, 0, verified};
    if (request->type == NAS_AUTHENTICATION_RESPONSE)
        authentication_reject(ue, REJECTED(NO_CAUSE));
    else if (request->protocol == NAS_ESM)
        esm_refuse(ue, request, rule_refusal(rule));
    else
        emm_refuse(ue, &rx, rule_refusal(rule), rule_is_for_carried(rule, info));
}

static struct ue *ue_of(const struct resumption *resumption)
{
    struct mme *mme = resumption->context;
    struct connection *connection = pool_find(&mme->connections, (handle)resumption->owner);
    if (!connection || !connection->ue || connection->releasing)
        return NULL;
    connection->detained = false;
    ue_touch(connection->ue);
    return connection->ue;
}

static void resume(const struct resumption *resumption, struct bytes plain)
{
    struct ue *ue = ue_of(resumption);
    if (ue)
        nas_dispatch(ue, plain, (uint32_t)(resumption->tag >> 1), resumption->tag & 1);
    mme_settle(resumption->context);
}

static void resume_procedure(const struct resumption *resumption, struct bytes plain)
{
    struct ue *ue = ue_of(resumption);
    if (ue && ue->emm && !ue->exchanges && bytes_equal(ue->emm->request, plain))
        emm_continue(ue);
    mme_settle(resumption->context);
}

static void silence_over(void *control UNUSED, struct timer *timer)
{
    struct connection *connection = CONTAINER_OF(timer, struct connection, guard);
    struct mme *mme = connection->enb->mme;
    const struct ue *ue = connection->ue;
    bool halted = ue && ue->emm && !ue->exchanges; /* by nas_reconsider, whatever came since */
    if (connection->detained || halted)
        connection_release(connection, S1AP_CAUSE(NAS, UNSPECIFIED));
    mme_settle(mme);
}

/*
 * An eNB that has had no answer cannot ask for the release, so the silence has an end: later than
 * any UE waits, even in NB-S1 mode.
 */
static void keep_silent(struct connection *connection)
{
    connection->detained = true;
    if (connection->context == CONTEXT_NONE && !connection->releasing)
        timer_start(&connection->enb->mme->control->wheel, &connection->guard, MINUTES(5),
                    silence_over);
}

/* The way in. Returns how many times `*plain`, which it may alter, is to be processed now. */
static int gate(struct ue *ue, struct message_info info, struct bytes *plain,
                struct resumption resumption)
{
    struct control *control = ue->mme->control;
    const struct rule *rule = rules_match(&control->rules, &info);
    if (rules_detain(&control->rules, rule, &info, resumption, *plain)) {
        keep_silent(ue->connection);
        return 0;
    }
    if (rule_does(rule, RULE_REJECT)) {
        reject_by_rule(ue, rule, &info, *plain, resumption.tag & 1);
        return 0;
    }
    struct writer scratch = WRITER_ON(ue->mme->workspace->altered_in);
    *plain = gate_alter(control, rule, &info, *plain, &scratch);
    return rule_does(rule, RULE_DUPLICATE) ? 2 : 1;
}

bool nas_reconsider(struct ue *ue)
{
    if (!rules_exist(&ue->mme->control->rules))
        return true;
    struct bytes plain = ue->emm->request;
    struct message_info info = gate_nas_info(ue_subject(ue), UPLINK, plain);
    info.by_imsi_only = true;
    struct resumption resumption = {resume_procedure, ue->mme, pool_handle(ue->connection), 0};
    if (!gate(ue, info, &plain, resumption))
        return false;
    if (plain.data != ue->emm->request.data)
        emm_replace_request(ue, plain);
    emm_continue(ue);
    return false;
}

static void deliver(struct ue *ue, struct bytes plain, uint32_t count, bool verified)
{
    struct connection *connection = ue->connection;
    int times = 1;
    connection->detained = false;
    if (rules_exist(&ue->mme->control->rules))
        times = gate(ue, gate_nas_info(ue_subject(ue), UPLINK, plain), &plain,
                     (struct resumption){resume, ue->mme, pool_handle(connection),
                                         (uint64_t)count << 1 | verified});
    for (; times > 0 && connection->ue; times--)
        nas_dispatch(connection->ue, plain, count, verified);
}

void nas_receive(struct connection *connection, struct bytes pdu, const struct s1ap_s_tmsi *s_tmsi)
{
    struct mme *mme = connection->enb->mme;
    struct ue *ue = connection->ue;
    struct nas_envelope envelope;
    struct nas_unprotected nas = {0};
    bool first = !ue;
    if (!nas_split(pdu, &envelope)) {
        control_notice(mme->control, connection_subject(connection), LEVEL_WARNING, "nas-discarded",
                       "a NAS PDU of %zu octets has no valid header", pdu.size);
        return;
    }
    if (first)
        ue = receive_first(connection, &envelope, s_tmsi, &nas);
    else
        nas = unprotect(ue, &envelope);
    if (!ue)
        return;
    ue_touch(ue);

    struct event event = nas_event(ue_subject(ue), UPLINK, nas.plain);
    event.nas.header = envelope.header;
    event.nas.count = nas.count;
    event.nas.verified = nas.verdict == NAS_VERIFIED;
    if (nas.plain.size && (nas.verdict != NAS_BAD_MAC || nas_peek_type(nas.plain, UPLINK)))
        connection_emit(connection, &event);

    const char *why = objection(ue, envelope.header, &nas, first);
    if (why)
        ue_notice(ue, LEVEL_WARNING, "nas-discarded", "%s was discarded: %s", event.name, why);
    else
        deliver(ue, nas.plain, nas.count, event.nas.verified);
}
