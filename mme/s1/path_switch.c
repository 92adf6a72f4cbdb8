/* TS 36.413 8.4.4: the MME's part in an X2 handover. */
#include <stdlib.h>

#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/s1/settings.h"
#include "mme/workspace.h"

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
    struct settings_storage settings;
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
                .up_ciot_supported = ue->up_ciot,
                .restrictions = settings_restrictions(ue, ue->connection->tai.plmn, &settings),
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
    if (!ue || !connection_is_serving(connection) || !connection_has_context(connection)) {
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
        handover_complete(connection, request->e_rabs);
        ue_report(ue, PROCEDURE_HANDOVER, 0, SUCCEEDED);
    }
}

/*
 * The target eNB sends the request on its own association, so it can arrive before what the source
 * eNB sent earlier: INITIAL CONTEXT SETUP RESPONSE or ATTACH COMPLETE. It is then kept until those
 * have come, or `s1_guard` has run out.
 */

enum { EARLY_REQUEST_MAX = 2048 };

struct path_switch {
    struct timer timer;
    struct ue *ue;
    handle target;
    size_t size;
    uint8_t request[EARLY_REQUEST_MAX];
};

static bool source_is_behind(const struct ue *ue)
{
    return ue->connection->state == CONNECTION_SETTING_UP ||
           (connection_has_context(ue->connection) && ue->emm && ue->emm->accepted &&
            ue->emm->kind->type == PROCEDURE_ATTACH);
}

static void stop_waiting(struct ue *ue, bool aborted)
{
    struct path_switch *waiting = ue->path_switch;
    struct workspace *workspace = ue->mme->workspace;
    const struct s1ap_diagnostics *of_current_pdu = workspace->diagnostics;
    struct enb *target = pool_find(&ue->mme->enbs, waiting->target);
    uint8_t scratch[8 * EARLY_REQUEST_MAX];
    struct arena arena = ARENA_ON(scratch);
    struct s1ap_pdu pdu;
    struct s1ap_result result =
        s1ap_decode((struct bytes){waiting->request, waiting->size}, &arena, &pdu);
    bool answerable = target && target->id != NO_ENB && s1ap_is_usable(&result);
    ue->path_switch = NULL;
    timer_stop(&waiting->timer);
    ue_touch(ue);
    workspace->diagnostics = NULL;
    if (answerable && aborted)
        refuse_switch(target, ue, &pdu,
                      S1AP_CAUSE(RADIO_NETWORK, INTERACTION_WITH_OTHER_PROCEDURE));
    else if (answerable)
        switch_path(target, &pdu);
    workspace->diagnostics = of_current_pdu;
    free(waiting);
}

static void overdue(void *control, struct timer *timer)
{
    struct ue *ue = CONTAINER_OF(timer, struct path_switch, timer)->ue;
    control_timer(control, ue_subject(ue), timer_name(TIMER_S1_GUARD), 1, true);
    stop_waiting(ue, false);
    mme_settle(ue->mme);
}

void path_switch_continue(struct ue *ue)
{
    if (ue->path_switch && !source_is_behind(ue))
        stop_waiting(ue, false);
}

void path_switch_abort(struct ue *ue)
{
    if (ue->path_switch)
        stop_waiting(ue, true);
}

static bool start_waiting(struct ue *ue, const struct enb *target, const struct s1ap_pdu *pdu)
{
    struct path_switch *waiting = calloc(1, sizeof *waiting);
    if (!waiting)
        return false;
    struct writer out = WRITER_ON(waiting->request);
    if (!s1ap_encode(pdu, &out)) {
        free(waiting);
        return false;
    }
    waiting->ue = ue;
    waiting->target = pool_handle(target);
    waiting->size = out.size;
    ue->path_switch = waiting;
    timer_start(&ue->mme->control->wheel, &waiting->timer, ue_timer_period(ue, TIMER_S1_GUARD),
                overdue);
    return true;
}

/* TS 23.401 5.3.5A: a UE may resume at another eNB, which has fetched its context over X2. */
static void resume_elsewhere(struct connection *connection, struct enb *enb,
                             const struct s1ap_pdu *pdu)
{
    struct ue *ue = connection->ue;
    switch_path(enb, pdu);
    bool moved =
        connection->enb == enb && connection->enb_ue_id == pdu->path_switch_request.enb_ue_id;
    ue_report(ue, PROCEDURE_RESUME, 0, moved ? SUCCEEDED : ABORTED("the path switch failed"));
    if (!moved)
        connection_release(connection, S1AP_CAUSE(NAS, UNSPECIFIED));
}

void path_switch_requested(struct enb *enb, const struct s1ap_pdu *pdu)
{
    struct connection *connection =
        pool_find(&enb->mme->connections, pdu->path_switch_request.source_mme_ue_id);
    if (connection && suspension_leave_for_handover(connection)) {
        resume_elsewhere(connection, enb, pdu);
        return;
    }
    struct ue *ue = connection && connection_is_serving(connection) ? connection->ue : NULL;
    if (!ue || ue->path_switch || !source_is_behind(ue) || !start_waiting(ue, enb, pdu))
        switch_path(enb, pdu);
}
