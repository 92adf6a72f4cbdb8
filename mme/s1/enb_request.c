#include "mme/s1/enb_request.h"

#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/s1/settings.h"

/* An eNB on a bench reports a failure well within this time. */
#define USUAL_PATIENCE MILLISECONDS(100)

/* NULL for an exchange that is no request to the eNB. */
static const struct enb_request_kind *kind_of(const struct exchange *exchange)
{
    return exchange->kind->send == enb_request_send
               ? CONTAINER_OF(exchange->kind, struct enb_request_kind, exchange)
               : NULL;
}

static const struct enb_request *request_of(const struct exchange *exchange)
{
    return (const void *)exchange->request.data;
}

bool enb_request_is_pending(const struct ue *ue)
{
    for (const struct exchange *exchange = ue->exchanges; exchange; exchange = exchange->next)
        if (kind_of(exchange))
            return true;
    return false;
}

bool enb_request_needs_context(const struct ue *ue, const void *request UNUSED, struct error *error)
{
    return ue_has_user_plane(ue) ||
           refuse(error, ERROR_CONFLICT, "the UE has no user plane, and so no context in its eNB");
}

struct procedure *enb_request_submit(struct ue *ue, const struct enb_request_kind *kind,
                                     const struct enb_request *request, struct error *error)
{
    return job_submit(ue, &kind->job, ARGUMENTS(request), NOTHING, error);
}

void enb_request_start(struct ue *ue, const struct enb_request_kind *kind,
                       const struct enb_request *request, struct procedure *procedure)
{
    struct exchange exchange = {&kind->exchange, ue, procedure, .request = ARGUMENTS(request)};
    if (kind->exchange.passes_in_silence)
        exchange.period = request->patience ? request->patience : USUAL_PATIENCE;
    exchange_start(exchange, NULL);
}

void enb_request_start_job(struct ue *ue, const struct job *job)
{
    enb_request_start(ue, CONTAINER_OF(job->kind, struct enb_request_kind, job),
                      (const void *)job->arguments, job->procedure);
}

void enb_request_send(struct exchange *exchange)
{
    kind_of(exchange)->send(exchange->ue, request_of(exchange));
}

static void succeed(struct exchange *exchange, const char *detail)
{
    const struct enb_request_kind *kind = kind_of(exchange);
    struct ue *ue = exchange->ue;
    struct outcome outcome = {RESULT_SUCCESS, .detail = detail};
    if (kind->keep && ue->handover) { /* the target has been prepared without it */
        exchange_postpone(exchange);
        return;
    }
    if (kind->keep && !ue->registered)
        outcome = ABORTED("the UE was detached");
    else if (kind->keep && !settings_of(ue))
        outcome = ABORTED("out of memory");
    else if (kind->keep)
        kind->keep(ue->settings, request_of(exchange));
    exchange_finish(exchange, outcome);
    if (kind->exchange.within_emm)
        emm_continue(ue);
}

bool enb_request_silent(struct exchange *exchange)
{
    if (exchange->undelivered)
        return false;
    succeed(exchange, NULL);
    return true;
}

/* An eNB answers in order, and the UE's oldest exchange is its last. */
static struct exchange *oldest_awaiting(const struct ue *ue, enum s1ap_message answer)
{
    struct exchange *oldest = NULL;
    for (struct exchange *exchange = ue->exchanges; exchange; exchange = exchange->next) {
        const struct enb_request_kind *kind = kind_of(exchange);
        if (kind && (answer == kind->response || answer == s1ap_rejection_type(kind->request)))
            oldest = exchange;
    }
    return oldest;
}

bool enb_request_answered(struct ue *ue, enum s1ap_message response, const char *detail)
{
    struct exchange *exchange = oldest_awaiting(ue, response);
    if (!exchange)
        return false;
    succeed(exchange, detail);
    return true;
}

bool enb_request_failed(struct ue *ue, enum s1ap_message failure, struct s1ap_cause cause)
{
    struct exchange *exchange = oldest_awaiting(ue, failure);
    if (!exchange)
        return false;
    if (handover_is_cause(cause))
        exchange_postpone(exchange);
    else
        exchange_give_up(
            exchange, (struct outcome){RESULT_REJECTED, cause_of_s1ap(cause), "the eNB refused"});
    return true;
}

void enb_request_not_understood(struct ue *ue, const struct s1ap_error_indication *error)
{
    const uint8_t *code = error->diagnostics ? error->diagnostics->procedure_code : NULL;
    struct outcome outcome = {RESULT_REJECTED,
                              error->cause ? cause_of_s1ap(*error->cause) : NO_CAUSE,
                              "the eNB sent an error indication"};
    for (struct exchange *exchange = ue->exchanges; exchange; exchange = exchange->next) {
        const struct enb_request_kind *kind = kind_of(exchange);
        if (kind && (!code || *code == s1ap_procedure_code(kind->request))) {
            exchange_give_up(exchange, outcome);
            return;
        }
    }
}

void enb_requests_follow_handover(struct ue *ue)
{
    for (struct exchange *exchange = ue->exchanges; exchange; exchange = exchange->next)
        exchange->undelivered |= kind_of(exchange) != NULL;
}
