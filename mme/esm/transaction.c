/* A network-initiated ESM procedure (TS 24.301 6.4), with the E-RAB procedure that carries it. */
#include <stdlib.h>

#include "mme/esm/esm.h"

struct procedure *transaction_procedure(const struct bearer *bearer)
{
    return bearer->transaction ? bearer->transaction->trigger.procedure : NULL;
}

struct bearer *transaction_with_pti(const struct ue *ue, uint8_t pti)
{
    for (struct bearer *bearer = ue->bearers; bearer && pti; bearer = bearer->next)
        if (bearer->transaction && bearer->transaction->trigger.pti == pti &&
            !bearer->transaction->ue_answered)
            return bearer;
    return NULL;
}

static void finish(struct bearer *bearer, struct outcome outcome, bool with_consequences)
{
    struct transaction *transaction = bearer->transaction;
    if (!transaction)
        return;
    bearer->transaction = NULL;
    exchange_finish(exchange_of_bearer(bearer), outcome);
    if (with_consequences)
        transaction->kind->ended(bearer, transaction, outcome);
    procedure_end(&transaction->trigger.procedure, outcome);
    free(transaction->plan);
    free(transaction);
}

void transaction_end(struct bearer *bearer, struct outcome outcome)
{
    finish(bearer, outcome, true);
}

void transaction_cancel(struct bearer *bearer, struct outcome outcome)
{
    finish(bearer, outcome, false);
}

void transaction_give_up(const struct exchange *exchange, struct outcome outcome)
{
    transaction_end(exchange->bearer, outcome);
}

/* The eNB is asked once. After that, the request is sent again as plain NAS transport. */
void transaction_send(struct exchange *exchange)
{
    struct bearer *bearer = exchange->bearer;
    struct transaction *transaction = bearer->transaction;
    struct nas_tx tx;
    if (transaction->enb_asked || !transaction->kind->needs_enb(bearer))
        exchange_send_plainly(exchange);
    else if (exchange_protect(exchange, &tx))
        transaction->enb_asked = transaction->awaits_enb = transaction->kind->ask_enb(bearer, &tx);
}

void transaction_start(struct bearer *bearer, const struct transaction_kind *kind,
                       struct esm_trigger trigger, const struct nas_message *request,
                       const struct bearer_plan *plan)
{
    struct transaction wanted = {kind, trigger, .plan = plan ? malloc(sizeof *plan) : NULL};
    struct transaction *transaction =
        !plan || wanted.plan ? malloc(sizeof wanted + trigger.octets.size) : NULL;
    if (trigger.procedure)
        trigger.procedure->ebi = bearer->ebi;
    if (!transaction) {
        free(wanted.plan);
        kind->ended(bearer, &(struct transaction){kind, .trigger = trigger},
                    ABORTED("out of memory"));
        procedure_end(&trigger.procedure, ABORTED("out of memory"));
        return;
    }
    if (plan)
        *wanted.plan = *plan;
    *transaction = wanted;
    struct writer copy = writer_on(transaction->room, trigger.octets.size);
    write_bytes(&copy, trigger.octets);
    transaction->trigger.octets = written(&copy);
    bearer->transaction = transaction;
    bearer_enter(bearer, kind->pending);
    exchange_start((struct exchange){&kind->exchange, bearer->ue, .bearer = bearer}, request);
}

static void accepted(struct bearer *bearer)
{
    struct transaction *transaction = bearer->transaction;
    transaction->ue_answered = true;
    transaction->kind->accepted(bearer);
    if (transaction->awaits_enb)
        exchange_await_enb(exchange_of_bearer(bearer));
    else
        transaction_end(bearer, SUCCEEDED);
}

void transaction_answered(struct ue *ue, const struct nas_rx *rx)
{
    const struct nas_message *answer = rx->message;
    struct bearer *bearer = ue_bearer(ue, answer->ebi);
    const struct transaction *transaction = bearer ? bearer->transaction : NULL;
    bool awaited = transaction && !transaction->ue_answered;
    if (awaited && answer->type == transaction->kind->accept)
        accepted(bearer);
    else if (awaited && answer->type == transaction->kind->reject)
        transaction_end(bearer, REJECTED(esm_cause(answer->esm_reject.cause)));
    else
        nas_unexpected(ue, rx);
}

void transaction_enb_answered(struct bearer *bearer, enum s1ap_message response,
                              struct outcome outcome)
{
    struct transaction *transaction = bearer->transaction;
    if (!transaction || !transaction->awaits_enb || transaction->kind->enb_response != response)
        return;
    transaction->awaits_enb = false;
    /* An E-RAB that the eNB cannot release is one that it does not have. */
    if (outcome.result != RESULT_SUCCESS && response != S1AP_E_RAB_RELEASE_RESPONSE)
        transaction_end(bearer, outcome);
    else if (transaction->ue_answered)
        transaction_end(bearer, SUCCEEDED);
}

void transaction_postpone(struct bearer *bearer)
{
    struct transaction *transaction = bearer->transaction;
    if (bearer->e_rab == E_RAB_REQUESTED)
        bearer_lose_radio(bearer);
    transaction->enb_asked = transaction->awaits_enb = false;
    if (transaction->ue_answered)
        transaction_end(bearer, SUCCEEDED);
    else
        exchange_of_bearer(bearer)->undelivered = true;
}

uint16_t transactions_to_resend(struct ue *ue)
{
    uint16_t being_set_up = 0;
    for (int ebi = EBI_LOWEST; ebi <= EBI_LAST; ebi++) {
        struct bearer *bearer = bearer_find(ue, ebi);
        if (!bearer || !bearer->transaction)
            continue;
        if (bearer->state == BEARER_ACTIVE_PENDING && bearer->e_rab != E_RAB_ESTABLISHED)
            being_set_up |= 1 << ebi;
        if (bearer->transaction->awaits_enb)
            transaction_postpone(bearer);
    }
    return being_set_up;
}
