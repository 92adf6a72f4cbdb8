/* TS 36.413 8.4.4: the MME's part in an X2 handover. */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/workspace.h"

void e_rabs_move(struct ue *ue, struct s1ap_e_rab_tunnels tunnels)
{
    uint16_t moved = 0;
    for (size_t i = 0; i < tunnels.count; i++) {
        struct bearer *bearer = e_rab_connect(ue, &tunnels.items[i]);
        if (!bearer)
            continue;
        moved |= 1 << bearer->ebi;
        transaction_enb_answered(bearer, S1AP_E_RAB_SETUP_RESPONSE, SUCCEEDED);
    }
    e_rabs_keep_only(ue, moved | transactions_to_resend(ue), "the target eNB did not admit it");
    handover_resend_undelivered(ue);
}

static void refuse_switch(struct enb *enb, struct ue *ue, const struct s1ap_pdu *pdu,
                          struct s1ap_cause cause)
{
    s1_refuse(enb, ue ? ue->imsi : 0, pdu, (struct refusal){.cause = cause_of_s1ap(cause)});
    if (ue)
        ue_report(ue, PROCEDURE_HANDOVER, 0, REJECTED(cause_of_s1ap(cause)));
}

static void acknowledge(struct ue *ue, const struct s1ap_path_switch_request *request)
{
    struct s1ap_e_rab_cause unknown[EBIS];
    /* TS 23.401 5.5.1.1.2: a PDN connection that stays behind takes its share of the UE-AMBR. */
    struct s1ap_ambr before = ue_ambr(ue, e_rabs_established(ue));
    struct s1ap_ambr ambr = ue_ambr(ue, e_rab_bits(request->e_rabs));
    bool ambr_changed = ambr.downlink != before.downlink || ambr.uplink != before.uplink;
    /* TS 33.401 7.2.4.2.2: an eNB that has other capabilities than we do is corrected. */
    struct s1ap_security_capabilities ours = context_security_capabilities(ue), nr;
    bool differ = (request->security_capabilities.encryption & 0xe000) != ours.encryption ||
                  (request->security_capabilities.integrity & 0xe000) != ours.integrity;
    if (differ)
        ue_notice(ue, LEVEL_WARNING, "capability-mismatch",
                  "the target eNB has other security capabilities than the UE sent");
    struct s1ap_pdu pdu = {
        S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE,
        .path_switch_request_acknowledge =
            {
                IDS_OF(ue->connection),
                .ue_ambr = ambr_changed ? &ambr : NULL,
                .e_rabs_to_release = e_rabs_unknown(ue, request->e_rabs, unknown),
                .security_context = context_next_hop(ue),
                .diagnostics = ue->mme->workspace->diagnostics,
                .security_capabilities = differ ? &ours : NULL,
                .nr_security_capabilities = request->nr_security_capabilities
                                                ? NULL
                                                : context_nr_security_capabilities(ue, &nr),
            },
    };
    s1_send(ue->connection, &pdu, NULL);
}

static void switch_path(struct enb *enb, const struct s1ap_pdu *pdu)
{
    const struct s1ap_path_switch_request *request = &pdu->path_switch_request;
    struct connection *connection = pool_find(&enb->mme->connections, request->source_mme_ue_id);
    struct ue *ue = connection ? connection->ue : NULL;
    uint16_t switched = e_rab_bits(request->e_rabs);
    if (!ue || !connection_is_serving(connection) || connection->context != CONTEXT_ESTABLISHED) {
        refuse_switch(enb, NULL, pdu, S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_MME_UE_S1AP_ID));
        return;
    }
    ue_touch(ue);
    handover_abort(ue, ABORTED("the UE moved by X2 instead"));
    if (!switched) {
        refuse_switch(enb, ue, pdu, S1AP_CAUSE(RADIO_NETWORK, MULTIPLE_E_RAB_ID_INSTANCES));
    } else if (!bearers_include_default(ue, switched)) { /* TS 23.401 5.5.1.1.2 */
        refuse_switch(enb, ue, pdu, S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_E_RAB_ID));
        ue_abort_signalling(ue, ABORTED("no default bearer survived the handover"));
        ue_deregister(ue, "no default bearer survived the handover");
    } else if (!connection_place(connection, enb, request->enb_ue_id)) {
        refuse_switch(enb, ue, pdu, S1AP_CAUSE(MISC, CONTROL_PROCESSING_OVERLOAD));
    } else {
        connection_locate(connection, request->tai, request->ecgi);
        acknowledge(ue, request);
        e_rabs_move(ue, request->e_rabs);
        ue_report(ue, PROCEDURE_HANDOVER, 0, SUCCEEDED);
        if (context_is_being_rekeyed(connection))
            context_rekey(ue);
    }
}

/*
 * The request comes on another association than the source eNB's last messages, and overtakes those
 * that SCTP has to send again. It then waits for them, as an exchange that holds its octets.
 */

enum { EARLY_REQUEST_MAX = 2048 };

static bool source_is_behind(const struct ue *ue)
{
    return ue->connection->context == CONTEXT_REQUESTED ||
           (ue->emm && ue->emm->accepted && ue->emm->kind->type == PROCEDURE_ATTACH);
}

static void stop_waiting(const struct exchange *exchange, struct outcome outcome)
{
    struct mme *mme = exchange->ue->mme;
    struct enb *target = pool_find(&mme->enbs, (handle)exchange->subject);
    uint8_t scratch[8 * EARLY_REQUEST_MAX];
    struct arena arena = ARENA_ON(scratch);
    struct s1ap_pdu pdu;
    struct s1ap_result result = s1ap_decode(exchange->plain, &arena, &pdu);
    if (!target || target->id == NO_ENB || !s1ap_is_usable(&result))
        return;
    const struct s1ap_diagnostics *of_current_pdu = mme->workspace->diagnostics;
    mme->workspace->diagnostics = NULL;
    if (outcome.result == RESULT_ABORTED)
        refuse_switch(target, exchange->ue, &pdu,
                      S1AP_CAUSE(RADIO_NETWORK, INTERACTION_WITH_OTHER_PROCEDURE));
    else
        switch_path(target, &pdu);
    mme->workspace->diagnostics = of_current_pdu;
}

static const struct exchange_kind early_request = {
    .timer = TIMER_S1_GUARD,
    .send = exchange_send_nothing,
    .give_up = stop_waiting,
};

void path_switch_continue(struct ue *ue)
{
    if (ue->exchanges && !source_is_behind(ue))
        exchange_give_up(exchange_find(ue, &early_request), SUCCEEDED);
}

void path_switch_requested(struct enb *enb, const struct s1ap_pdu *pdu)
{
    struct connection *connection =
        pool_find(&enb->mme->connections, pdu->path_switch_request.source_mme_ue_id);
    struct ue *ue = connection && connection_is_serving(connection) ? connection->ue : NULL;
    uint8_t octets[EARLY_REQUEST_MAX];
    struct writer out = WRITER_ON(octets);
    if (ue && connection->context != CONTEXT_NONE && source_is_behind(ue) &&
        !exchange_find(ue, &early_request) && s1ap_encode(pdu, &out))
        exchange_start_plain(
            (struct exchange){&early_request, ue, .subject = (int)pool_handle(enb)}, written(&out));
    else
        switch_path(enb, pdu);
}
