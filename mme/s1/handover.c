/* TS 36.413 8.4: S1 handover between two eNBs of this MME. */
#include <stdlib.h>

#include "mme/esm/esm.h"
#include "mme/s1/enb_request.h"
#include "mme/s1/settings.h"
#include "mme/workspace.h"

struct handover {
    struct ue *ue;
    struct connection *target;
    struct procedure *procedure;
    struct timer timer;
    bool commanded;
    size_t admitted_count;
    struct s1ap_e_rab_tunnel admitted[EBIS];
};

static void resend_undelivered(struct ue *ue)
{
    for (struct exchange *exchange = ue->exchanges; exchange; exchange = exchange->next)
        if (exchange->undelivered && !exchange->answered)
            exchange_repeat(exchange);
}

bool handover_is_cause(struct s1ap_cause cause)
{
    return s1ap_cause_equal(cause, S1AP_CAUSE(RADIO_NETWORK, S1_INTRA_SYSTEM_HANDOVER_TRIGGERED)) ||
           s1ap_cause_equal(cause, S1AP_CAUSE(RADIO_NETWORK, X2_HANDOVER_TRIGGERED));
}

/* 8.6.2.4. For any other cause, the message's own timer has it sent again. */
void handover_nas_not_delivered(struct connection *connection, const struct s1ap_pdu *pdu)
{
    struct s1ap_cause cause = pdu->nas_non_delivery_indication.cause;
    control_notice(connection->enb->mme->control, connection_subject(connection), LEVEL_INFO,
                   "nas-not-delivered", "the eNB could not deliver a NAS message: %s",
                   s1ap_cause_name(cause));
    if (connection->ue && handover_is_cause(cause))
        for (struct exchange *exchange = connection->ue->exchanges; exchange;
             exchange = exchange->next)
            exchange->undelivered = true;
}

/* Returns the target connection, which is then no UE's. */
static struct connection *finish(struct ue *ue, struct outcome outcome)
{
    struct handover *handover = ue->handover;
    struct connection *target = handover->target;
    ue->handover = NULL;
    target->ue = NULL;
    timer_stop(&handover->timer);
    procedure_end(&handover->procedure, outcome);
    free(handover);
    ue_touch(ue);
    return target;
}

static void tell_source_of_failure(struct connection *source, struct s1ap_cause cause)
{
    struct s1ap_pdu failure = {
        S1AP_HANDOVER_PREPARATION_FAILURE,
        .handover_preparation_failure = {IDS_OF(source), .cause = cause},
    };
    s1_send(source, &failure, NULL);
}

/* The UE stays where it is. */
static struct connection *fail(struct ue *ue, struct s1ap_cause cause, struct outcome outcome)
{
    if (!ue->handover->commanded && ue_is_connected(ue))
        tell_source_of_failure(ue->connection, cause);
    struct connection *target = finish(ue, outcome);
    resend_undelivered(ue);
    return target;
}

#define FAILED_IN_TARGET S1AP_CAUSE(RADIO_NETWORK, HO_FAILURE_IN_TARGET_EPC_ENB_OR_TARGET_SYSTEM)

void handover_abort(struct ue *ue, struct outcome outcome)
{
    path_switch_abort(ue);
    if (ue->handover)
        connection_release(fail(ue, FAILED_IN_TARGET, outcome),
                           S1AP_CAUSE(RADIO_NETWORK, HANDOVER_CANCELLED));
}

void handover_target_lost(struct connection *target)
{
    fail(target->ue, FAILED_IN_TARGET, ABORTED("the connection to the target eNB was lost"));
}

static void overdue(void *control, struct timer *timer)
{
    struct handover *handover = CONTAINER_OF(timer, struct handover, timer);
    struct ue *ue = handover->ue;
    control_timer(control, ue_subject(ue), timer_name(TIMER_HANDOVER), 1, true);
    handover_abort(ue, TIMED_OUT(handover->commanded ? "the UE did not arrive at the target"
                                                     : "the target eNB did not answer"));
    mme_settle(ue->mme);
}

static void request_resources(struct ue *ue, const struct s1ap_handover_required *required)
{
    struct connection *target = ue->handover->target;
    struct s1ap_security_capabilities nr;
    struct e_rab_list list;
    struct settings_storage settings;
    uint16_t ebis = e_rabs_established(ue); /* one that is being set up follows the handover */
    e_rabs_describe(ue, ebis, target->enb, &list);
    target->tai = required->target_id.enb->selected_tai;
    struct s1ap_pdu request = {
        S1AP_HANDOVER_REQUEST,
        .handover_request =
            {
                .mme_ue_id = pool_handle(target),
                .handover_type = S1AP_INTRA_LTE,
                .cause = required->cause,
                .ue_ambr = ue_ambr(ue, ebis),
                .e_rabs = {list.items, list.count},
                .source_to_target_container = required->source_to_target_container,
                .security_capabilities = context_security_capabilities(ue),
                .restrictions = settings_restrictions(ue, target->tai.plmn, &settings),
                .trace = settings_trace(ue, &settings),
                .request_type = settings_reporting(ue),
                .up_ciot_supported = ue->up_ciot,
                .security_context = context_next_hop(ue),
                .csg_id = required->hybrid_cell ? NULL : required->csg_id,
                .nr_security_capabilities = context_nr_security_capabilities(ue, &nr),
            },
    };
    s1_send(target, &request, NULL);
}

static bool prepare(struct ue *ue, struct enb *enb)
{
    struct handover *handover = calloc(1, sizeof *handover);
    struct connection *target = handover ? connection_new(enb) : NULL;
    if (!target) {
        free(handover);
        return false;
    }
    target->ue = ue;
    target->imsi = ue->imsi;
    connection_enter(target, CONNECTION_TARGET);
    handover->ue = ue;
    handover->target = target;
    handover->procedure = ue_begin(ue, PROCEDURE_HANDOVER);
    ue->handover = handover;
    timer_start(&ue->mme->control->wheel, &handover->timer, ue->mme->config.timers[TIMER_HANDOVER],
                overdue);
    return true;
}

void handover_required(struct connection *source, const struct s1ap_pdu *pdu)
{
    const struct s1ap_handover_required *required = &pdu->handover_required;
    struct ue *ue = source->ue;
    const struct s1ap_enb_in_area *id = required->target_id.enb;
    struct enb *enb = id ? enb_by_target_id(ue->mme, &id->global_enb_id) : NULL;
    struct s1ap_cause cause = S1AP_CAUSE(MISC, CONTROL_PROCESSING_OVERLOAD);
    if (required->handover_type != S1AP_INTRA_LTE) {
        cause = S1AP_CAUSE(RADIO_NETWORK, HO_TARGET_NOT_ALLOWED);
    } else if (!enb) {
        cause = S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_TARGET_ID);
    } else if (ue->handover || source->state != CONNECTION_ESTABLISHED || !e_rabs_established(ue)) {
        cause = S1AP_CAUSE(RADIO_NETWORK, INTERACTION_WITH_OTHER_PROCEDURE);
    } else if (prepare(ue, enb)) {
        request_resources(ue, required);
        return;
    }
    tell_source_of_failure(source, cause);
    ue_report(ue, PROCEDURE_HANDOVER, 0, REJECTED(cause_of_s1ap(cause)));
}

/* Forwarding is direct: the source gets the target's own tunnel endpoints. */
static void command(struct ue *ue, const struct s1ap_handover_request_acknowledge *acknowledge)
{
    struct s1ap_e_rab_forwarding forwarded[EBIS];
    size_t count = 0;
    for (size_t i = 0; i < ue->handover->admitted_count; i++) {
        const struct s1ap_e_rab_admitted *item = &acknowledge->e_rabs.items[i];
        if (item->dl_teid || item->ul_teid)
            forwarded[count++] = (struct s1ap_e_rab_forwarding){
                item->e_rab_id, item->dl_address, item->ul_address, item->dl_teid, item->ul_teid};
    }
    struct s1ap_pdu pdu = {
        S1AP_HANDOVER_COMMAND,
        .handover_command = {IDS_OF(ue->connection), .handover_type = S1AP_INTRA_LTE,
                             .e_rabs_to_forward = {forwarded, count},
                             .e_rabs_to_release = acknowledge->e_rabs_failed,
                             .target_to_source_container = acknowledge->target_to_source_container},
    };
    ue->handover->commanded = true;
    s1_send(ue->connection, &pdu, NULL);
}

static uint16_t admitted_bits(const struct handover *handover)
{
    return e_rab_bits((struct s1ap_e_rab_tunnels){handover->admitted, handover->admitted_count});
}

void handover_acknowledged(struct connection *target, const struct s1ap_pdu *pdu)
{
    const struct s1ap_handover_request_acknowledge *acknowledge =
        &pdu->handover_request_acknowledge;
    struct ue *ue = target->ue;
    struct handover *handover = ue->handover;
    if (handover->commanded)
        return;
    handover->admitted_count = MIN(acknowledge->e_rabs.count, EBIS);
    for (size_t i = 0; i < handover->admitted_count; i++) {
        const struct s1ap_e_rab_admitted *item = &acknowledge->e_rabs.items[i];
        handover->admitted[i] =
            (struct s1ap_e_rab_tunnel){item->e_rab_id, item->address, item->teid};
    }
    if (s1ap_has(pdu, &acknowledge->enb_ue_id) &&
        connection_place(target, target->enb, acknowledge->enb_ue_id) &&
        bearers_include_default(ue, admitted_bits(handover))) /* TS 23.401 5.5.1.2.2 */
        command(ue, acknowledge);
    else
        handover_abort(ue, (struct outcome){RESULT_REJECTED, cause_of_s1ap(FAILED_IN_TARGET),
                                            "the target admitted no default bearer"});
}

void handover_failed(struct connection *target, const struct s1ap_pdu *pdu)
{
    struct s1ap_cause cause = pdu->handover_failure.cause;
    if (connection_has_enb_ue_id(target))
        return;
    if (target->ue)
        fail(target->ue, cause, REJECTED(cause_of_s1ap(cause)));
    connection_drop(target, "the target eNB refused the handover");
}

void handover_status_transferred(struct connection *source, const struct s1ap_pdu *pdu)
{
    const struct handover *handover = source->ue->handover;
    if (!handover || !handover->commanded)
        return;
    struct s1ap_pdu relayed = {
        S1AP_MME_STATUS_TRANSFER,
        .mme_status_transfer = {IDS_OF(handover->target),
                                .container = pdu->enb_status_transfer.container},
    };
    s1_send(handover->target, &relayed, NULL);
}

/* The target has admitted these, but their bearers were deactivated while the UE was on its way. */
static void release_orphans(struct connection *target, struct s1ap_e_rab_tunnels admitted)
{
    struct s1ap_e_rab_cause storage[EBIS];
    struct s1ap_e_rab_causes orphans = e_rabs_unknown(target->ue, admitted, storage);
    struct s1ap_pdu pdu = {
        S1AP_E_RAB_RELEASE_COMMAND,
        .e_rab_release_command = {IDS_OF(target), .e_rabs_to_release = orphans},
    };
    if (orphans.count)
        s1_send(target, &pdu, NULL);
}

void handover_complete(struct connection *target, struct s1ap_e_rab_tunnels tunnels)
{
    struct ue *ue = target->ue;
    const struct connection *source = ue->connection;
    enum connection_state state =
        source->state == CONNECTION_ESTABLISHED ? CONNECTION_ESTABLISHED : CONNECTION_REKEY_DUE;
    target->signalling = source->signalling;
    target->signalling.handed_over = true;
    if (target->state != state)
        connection_enter(target, state);
    ue->connection = target;

    uint16_t moved = 0;
    for (size_t i = 0; i < tunnels.count; i++) {
        struct bearer *bearer = e_rab_connect(ue, &tunnels.items[i]);
        if (!bearer)
            continue;
        moved |= 1 << bearer->ebi;
        transaction_enb_answered(bearer, S1AP_E_RAB_SETUP_RESPONSE, SUCCEEDED);
    }
    e_rabs_keep_only(ue, moved | transactions_to_resend(ue), "the target eNB did not admit it");
    enb_requests_follow_handover(ue);
    resend_undelivered(ue);
}

void handover_notified(struct connection *target, const struct s1ap_pdu *pdu)
{
    struct ue *ue = target->ue;
    struct connection *source = ue->connection;
    struct handover arrived = *ue->handover;
    struct s1ap_e_rab_tunnels admitted = {arrived.admitted, arrived.admitted_count};
    if (!arrived.commanded)
        return;
    if (arrived.procedure)
        arrived.procedure->enb = target->enb->id;
    finish(ue, SUCCEEDED);
    source->ue = NULL;
    target->ue = ue;
    connection_locate(target, pdu->handover_notify.tai, pdu->handover_notify.ecgi);
    release_orphans(target, admitted);
    handover_complete(target, admitted);
    connection_release(source, S1AP_CAUSE(RADIO_NETWORK, SUCCESSFUL_HANDOVER));
}

void handover_cancelled(struct connection *source, const struct s1ap_pdu *pdu)
{
    struct ue *ue = source->ue;
    struct s1ap_pdu acknowledge = {
        S1AP_HANDOVER_CANCEL_ACKNOWLEDGE,
        .handover_cancel_acknowledge = {.mme_ue_id = pool_handle(source),
                                        .enb_ue_id = pdu->handover_cancel.enb_ue_id,
                                        .diagnostics = source->enb->mme->workspace->diagnostics},
    };
    s1_send(source, &acknowledge, NULL);
    if (!connection_is_own(source) || !ue->handover)
        return;
    ue->handover->commanded = true; /* the source needs no other answer */
    handover_abort(ue, (struct outcome){RESULT_ABORTED, cause_of_s1ap(pdu->handover_cancel.cause),
                                        "the source eNB cancelled it"});
}
