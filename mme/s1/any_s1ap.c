/* Any S1AP message, sent on command, and the wait for its answer. */
#include <stdlib.h>

#include "mme/commands.h"
#include "mme/job.h"
#include "mme/s1/s1.h"
#include "mme/workspace.h"

struct awaited {
    struct list node;
    struct timer timer;
    struct procedure *procedure;
    struct s1ap_ue_ids ids; /* of what was sent */
    enum s1ap_message answer, failure;
};

static void finish(struct awaited *awaited, struct outcome outcome)
{
    list_remove(&awaited->node);
    timer_stop(&awaited->timer);
    procedure_end(&awaited->procedure, outcome);
    free(awaited);
}

static void overdue(void *control UNUSED, struct timer *timer)
{
    finish(CONTAINER_OF(timer, struct awaited, timer), TIMED_OUT("the eNB did not answer"));
}

void any_s1ap_abort(struct enb *enb, const char *why)
{
    LIST_EACH(struct awaited, awaited, &enb->awaited, node)
        finish(awaited, ABORTED(why));
}

/* One id in common is enough, as the other may have been wrong on purpose. */
static bool may_be_same_ue(struct s1ap_ue_ids a, struct s1ap_ue_ids b)
{
    bool by_mme = a.has_mme_ue_id && b.has_mme_ue_id, by_enb = a.has_enb_ue_id && b.has_enb_ue_id;
    return (!by_mme && !by_enb) || (by_mme && a.mme_ue_id == b.mme_ue_id) ||
           (by_enb && a.enb_ue_id == b.enb_ue_id);
}

static bool ends_wait(const struct awaited *awaited, const struct s1ap_pdu *pdu)
{
    return pdu->type != S1AP_UNKNOWN_MESSAGE &&
           (pdu->type == awaited->answer || pdu->type == awaited->failure ||
            pdu->type == S1AP_ERROR_INDICATION) &&
           may_be_same_ue(awaited->ids, s1ap_ue_ids(pdu));
}

bool any_s1ap_answered(struct enb *enb, const struct s1ap_pdu *pdu)
{
    LIST_EACH(struct awaited, awaited, &enb->awaited, node) {
        if (!ends_wait(awaited, pdu))
            continue;
        const struct s1ap_cause *cause = s1ap_cause_in(pdu);
        procedure_keep_answer(awaited->procedure, enb->mme->workspace->received);
        finish(awaited, pdu->type == awaited->answer
                            ? SUCCEEDED
                            : REJECTED(cause ? cause_of_s1ap(*cause) : NO_CAUSE));
        /* The MME runs no procedure that the outcome is for, but must learn of a release. */
        return s1ap_message_kind(pdu->type) != S1AP_INITIATING &&
               pdu->type != S1AP_UE_CONTEXT_RELEASE_COMPLETE;
    }
    return false;
}

static bool check(const struct enb *enb, const struct s1ap_request *request, struct error *error)
{
    size_t waiting = 0;
    LIST_EACH(struct awaited, awaited, &enb->awaited, node)
        waiting++;
    if (!request->pdu.size || request->pdu.size > S1AP_PDU_MAX)
        return refuse_member(error, ERROR_INVALID, request->pdu,
                             "an S1AP message has 1 to %d octets", S1AP_PDU_MAX);
    if (request->stream >= enb->streams)
        return refuse_member(error, ERROR_INVALID, request->stream,
                             "the association has streams 0 to %d", enb->streams - 1);
    return !request->await || waiting < S1AP_AWAITED_MAX ||
           refuse(error, ERROR_CONFLICT, "%d answers of this eNB are awaited already",
                  S1AP_AWAITED_MAX);
}

static imsi_t imsi_named(const struct enb *enb, struct s1ap_ue_ids ids)
{
    const struct connection *connection =
        ids.has_mme_ue_id ? pool_find(&enb->mme->connections, ids.mme_ue_id) : NULL;
    return connection && connection->enb == enb ? connection->imsi : 0;
}

struct procedure *mme_send_s1ap(struct enb *enb, const struct s1ap_request *request,
                                struct error *error)
{
    struct mme *mme = enb->mme;
    if (!check(enb, request, error))
        return NULL;
    struct s1ap_pdu pdu;
    struct arena arena = ARENA_ON(mme->workspace->decoded);
    s1ap_decode(request->pdu, &arena, &pdu);
    struct s1ap_ue_ids ids = s1ap_ue_ids(&pdu);
    struct subject subject = enb_subject(enb);
    subject.imsi = request->imsi ? request->imsi : imsi_named(enb, ids);

    struct awaited *awaited = malloc(sizeof *awaited);
    struct procedure *procedure =
        awaited ? mme_command_begin(mme, PROCEDURE_S1AP, subject, error) : NULL;
    if (!procedure) {
        free(awaited);
        out_of_memory(error);
        return NULL;
    }
    *awaited = (struct awaited){.procedure = procedure,
                                .ids = ids,
                                .answer = request->await,
                                .failure = s1ap_failure_of(pdu.type)};
    s1_send_octets(enb, subject.imsi, request->stream, &pdu, request->pdu);
    if (!request->await) {
        finish(awaited, SUCCEEDED);
        return procedure;
    }
    list_append(&enb->awaited, &awaited->node);
    timer_start(&mme->control->wheel, &awaited->timer,
                request->patience ? request->patience : mme->config.timers[TIMER_S1_GUARD],
                overdue);
    return procedure;
}
