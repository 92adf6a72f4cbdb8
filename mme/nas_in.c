/* The way in for NAS: the sender, the security check, the journal, and then the rules. */
#include "mme/conformance/judge.h"
#include "mme/nas_io.h"
#include "mme/workspace.h"

/* A sender that has not proven its claim gets a context of its own, and leaves the other alone. */
static struct ue *receive_first(struct connection *connection, const struct nas_envelope *envelope,
                                const struct nas_message *message, const struct s1ap_s_tmsi *s_tmsi,
                                struct nas_unprotected *nas)
{
    struct mme *mme = connection->enb->mme;
    struct claim claim = nas_claim_of(mme, message, s_tmsi);
    *nas = nas_rx_unprotect(claim.ue, envelope);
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

void nas_receive(struct connection *connection, struct bytes pdu, const struct s1ap_s_tmsi *s_tmsi)
{
    struct mme *mme = connection->enb->mme;
    struct ue *ue = connection->ue;
    struct nas_envelope envelope;
    struct nas_unprotected nas = {0};
    bool first = !ue;
    uint32_t next_count = ue ? ue->security.count[UPLINK] : 0;
    if (!nas_split(pdu, &envelope)) {
        control_notice(mme->control, connection_subject(connection), LEVEL_WARNING, "nas-discarded",
                       "a NAS PDU of %zu octets has no valid header", pdu.size);
        return;
    }
    /* A first message is read whatever its header: with EEA0, some UEs mark it as ciphered. */
    struct nas_decoded decoded;
    const struct nas_message *message =
        first ? nas_decode_valid(&decoded, envelope.payload, UPLINK) : NULL;
    if (first)
        ue = receive_first(connection, &envelope, message, s_tmsi, &nas);
    else
        nas = nas_rx_unprotect(ue, &envelope);
    if (!ue)
        return;
    ue_touch(ue);

    const char *why = nas_rx_objection(ue, envelope.header, &nas, first);
    if (why || !first || nas.plain.data != envelope.payload.data)
        message = why ? NULL : nas_decode_valid(&decoded, nas.plain, UPLINK);
    struct event event = nas_event(ue_subject(ue), UPLINK, nas.plain);
    event.nas.header = envelope.header;
    event.nas.count = nas.count;
    event.nas.verified = nas.verdict == NAS_VERIFIED;
    event.nas.discarded = !message;
    if (nas.plain.size && (nas.verdict != NAS_BAD_MAC || nas_peek_type(nas.plain, UPLINK)))
        connection_emit(connection, &event);

    if (message)
        judge_uplink((struct uplink){ue, message, envelope.header, nas.count, next_count,
                                     event.nas.verified, .first = first});
    if (why)
        ue_notice(ue, LEVEL_WARNING, "nas-discarded", "%s was discarded: %s", event.name, why);
    else
        nas_rules_deliver(ue, &(struct nas_rx){nas.plain, message, nas.count, event.nas.verified});
}
