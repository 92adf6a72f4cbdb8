#include "mme/nas_io.h"
#include "mme/workspace.h"

/* TS 36.412 clause 7: stream 0 is for what is about no UE. */
static uint16_t stream_for(const struct enb *enb, uint32_t ue_id)
{
    return enb->streams > 1 ? 1 + (ue_id & POOL_MAX) % (enb->streams - 1) : 0;
}

struct s1_tx {
    struct enb *enb;
    struct connection *connection; /* or NULL */
    imsi_t imsi;
    enum s1ap_message type;
    uint16_t stream;
    const struct s1ap_pdu *refused; /* the request that this is the failure of, or NULL */
};

static void transmit(const struct s1_tx *tx, struct bytes octets)
{
    struct enb *enb = tx->enb;
    struct mme *mme = enb->mme;
    struct subject subject = {SIDE_MME, enb_id_in(enb, tx->refused), tx->imsi, 0};
    struct event event = s1ap_event(subject, DOWNLINK, tx->type, tx->stream, octets);
    if (tx->connection)
        connection_emit(tx->connection, &event);
    else
        control_emit(mme->control, &event);
    mme->hooks.send(mme->hooks.context, enb->link, tx->stream, octets);
}

static void resume(const struct resumption *resumption, struct bytes octets)
{
    struct mme *mme = resumption->context;
    struct s1_tx tx = {
        .enb = pool_find(&mme->enbs, (handle)resumption->owner),
        .imsi = resumption->tag,
        .stream = (uint16_t)(resumption->owner >> 32),
        .type = (enum s1ap_message)(resumption->owner >> 48),
    };
    if (tx.enb)
        transmit(&tx, octets);
}

bool s1_is_withheld(const struct connection *connection, enum s1ap_message type)
{
    LIST_EACH(struct held_message, held, &connection->enb->mme->control->rules.held, node) {
        const struct resumption *its = &held->resumption;
        if (its->resume == resume && its->tag == connection->imsi && its->owner >> 48 == type)
            return true;
    }
    return false;
}

/* False if it is dropped. A rule that hit the NAS message inside comes first. */
static bool pass(const struct s1_tx *tx, struct bytes octets, const struct nas_tx *nas)
{
    struct enb *enb = tx->enb;
    uint64_t owner = (uint64_t)tx->type << 48 | (uint64_t)tx->stream << 32 | pool_handle(enb);
    struct resumption resumption = {resume, enb->mme, owner, tx->imsi};
    if (nas && !gate_pass(&nas->gate, resumption, octets))
        return !rule_does(nas->gate.rule, RULE_DROP);
    struct subject subject = {SIDE_MME, enb_id_in(enb, tx->refused), tx->imsi, 0};
    struct gate gate = gate_at(enb->mme->control, subject, DOWNLINK);
    gate_meet_s1ap(&gate, tx->type, &octets, WRITER_ON(enb->mme->workspace->patched_out));
    for (int n = gate_pass(&gate, resumption, octets); n > 0; n--)
        transmit(tx, octets);
    return !rule_does(gate.rule, RULE_DROP);
}

static bool encode_and_send(const struct s1_tx *tx, const struct s1ap_pdu *pdu,
                            const struct nas_tx *nas)
{
    struct writer out = WRITER_ON(tx->enb->mme->workspace->encoded);
    if (s1ap_encode(pdu, &out))
        return pass(tx, written(&out), nas);
    enb_notice(tx->enb, LEVEL_ERROR, "not-sent", "%s cannot be coded",
               s1ap_message_name(pdu->type));
    return false;
}

bool s1_send(struct connection *connection, const struct s1ap_pdu *pdu, const struct nas_tx *nas)
{
    struct s1_tx tx = {connection->enb, connection, connection->imsi, pdu->type,
                       .stream = stream_for(connection->enb, pool_handle(connection))};
    bool sent = encode_and_send(&tx, pdu, nas);
    if (nas && rule_does(nas->gate.rule, RULE_DUPLICATE)) {
        struct s1ap_pdu again = {
            S1AP_DOWNLINK_NAS_TRANSPORT,
            .downlink_nas_transport = {IDS_OF(connection), .nas_pdu = nas->pdu},
        };
        tx.type = again.type;
        encode_and_send(&tx, &again, NULL);
    }
    return sent;
}

/* With no connection at hand, the ids in `pdu` choose the stream. */
static struct s1_tx tx_like(struct enb *enb, imsi_t imsi, const struct s1ap_pdu *pdu)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    uint32_t ue_id = ids.has_mme_ue_id ? ids.mme_ue_id : ids.enb_ue_id;
    return (struct s1_tx){enb, NULL, imsi, pdu->type,
                          .stream = s1ap_is_ue_associated(pdu) ? stream_for(enb, ue_id) : 0};
}

void s1_send_to_enb(struct enb *enb, imsi_t imsi, const struct s1ap_pdu *pdu)
{
    struct s1_tx tx = tx_like(enb, imsi, pdu);
    encode_and_send(&tx, pdu, NULL);
}

void s1_send_octets(struct enb *enb, imsi_t imsi, int stream, const struct s1ap_pdu *decoded,
                    struct bytes octets)
{
    struct s1_tx tx = tx_like(enb, imsi, decoded);
    tx.stream = stream == NOT_SET ? tx.stream : stream;
    pass(&tx, octets, NULL);
}

bool s1_refuse(struct enb *enb, imsi_t imsi, const struct s1ap_pdu *request, struct refusal refusal)
{
    struct workspace *workspace = enb->mme->workspace;
    struct writer out = WRITER_ON(workspace->encoded);
    struct s1_tx tx = tx_like(enb, imsi, request);
    tx.type = s1ap_failure_of(request->type);
    tx.refused = request;
    if (!tx.type || !s1ap_rejection(request, refusal, workspace->diagnostics, &out))
        return false;
    pass(&tx, written(&out), NULL);
    return true;
}

void s1_indicate_error(struct enb *enb, const struct s1ap_pdu *pdu, struct s1ap_cause cause,
                       const struct s1ap_diagnostics *diagnostics)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    struct s1ap_pdu indication = {
        S1AP_ERROR_INDICATION,
        .error_indication = {.mme_ue_id = ids.has_mme_ue_id ? &ids.mme_ue_id : NULL,
                             .enb_ue_id = ids.has_enb_ue_id ? &ids.enb_ue_id : NULL,
                             .cause = &cause,
                             .diagnostics = diagnostics},
    };
    if (pdu->type != S1AP_ERROR_INDICATION) /* 10.5 */
        s1_send_to_enb(enb, 0, &indication);
}
