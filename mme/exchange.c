#include "mme/exchange.h"

#include <stdlib.h>

#include "mme/emm/emm.h"
#include "mme/esm/esm.h"

usec ue_timer_period(const struct ue *ue, enum timer_id timer)
{
    static const struct {
        uint8_t nb_s1, ce_mode_b;
    } seconds_added[TIMER_COUNT] = {
        [T3413] = {20, 8},
        [T3422] = {240, 18},
        [T3450] = {240, 12},
        [T3460] = {240, 18},
        [T3470] = {240, 18},
        [T3485] = {180, 8},
        [T3486] = {180, 8},
        [T3489] = {180, 8},
        [T3495] = {180, 8},
        [TC1N] = {60, 8},
        [TR1N] = {240, 24},
        [TIMER_S1_GUARD] = {180, 8},
        [TIMER_TEST_CONTROL] = {240, 18},
        [TIMER_ANSWER] = {60, 8},
    };
    usec period = ue->mme->config.timers[timer];
    if (ue->connection ? ue->connection->signalling.nb_iot : ue->nb_iot)
        return period + SECONDS(seconds_added[timer].nb_s1);
    if (ue->connection && ue->connection->signalling.ce_mode_b)
        return period + SECONDS(seconds_added[timer].ce_mode_b);
    return period;
}

struct exchange *exchange_find(const struct ue *ue, const struct exchange_kind *kind)
{
    struct exchange *exchange = ue->exchanges;
    while (exchange && exchange->kind != kind)
        exchange = exchange->next;
    return exchange;
}

struct exchange *exchange_of_bearer(const struct bearer *bearer)
{
    struct exchange *exchange = bearer->ue->exchanges;
    while (exchange && exchange->bearer != bearer)
        exchange = exchange->next;
    return exchange;
}

static void unlink_exchange(struct exchange *exchange)
{
    struct exchange **link = &exchange->ue->exchanges;
    while (*link != exchange)
        link = &(*link)->next;
    *link = exchange->next;
    timer_stop(&exchange->timer);
    ue_touch(exchange->ue);
}

void exchange_finish(struct exchange *exchange, struct outcome outcome)
{
    if (!exchange)
        return;
    unlink_exchange(exchange);
    procedure_end(&exchange->procedure, outcome);
    free(exchange);
}

bool exchange_answered(struct ue *ue, const struct exchange_kind *kind, const struct nas_rx *rx)
{
    struct exchange *exchange = exchange_find(ue, kind);
    bool awaited = exchange != NULL;
    if (!awaited)
        nas_unexpected(ue, rx);
    exchange_finish(exchange, SUCCEEDED);
    return awaited;
}

static void conclude_without_answer(struct exchange *exchange, struct outcome outcome)
{
    if (exchange->kind->give_up)
        exchange->kind->give_up(exchange, outcome);
    else if (exchange->kind->within_emm)
        emm_fail(exchange->ue, outcome);
    procedure_end(&exchange->procedure, outcome);
}

void exchange_give_up(struct exchange *exchange, struct outcome outcome)
{
    if (!exchange)
        return;
    unlink_exchange(exchange);
    conclude_without_answer(exchange, outcome);
    free(exchange);
}

void exchanges_give_up(struct ue *ue, struct outcome outcome)
{
    for (struct exchange *exchange; (exchange = ue->exchanges);) {
        ue->exchanges = exchange->next;
        timer_stop(&exchange->timer);
        conclude_without_answer(exchange, outcome);
        free(exchange);
    }
}

bool exchange_protect(const struct exchange *exchange, struct nas_tx *tx)
{
    struct ue *ue = exchange->ue;
    return nas_tx_protect(ue, &ue->security, nas_usual_header(ue), exchange->plain,
                          exchange->expiries, tx);
}

void exchange_send_plainly(struct exchange *exchange)
{
    struct nas_tx tx;
    if (exchange->plain.size && exchange_protect(exchange, &tx))
        nas_transport(exchange->ue, &tx);
}

/* The procedure whose retransmission this is. */
static struct procedure *procedure_of(const struct exchange *exchange)
{
    if (exchange->bearer)
        return transaction_procedure(exchange->bearer);
    return exchange->kind->within_emm ? exchange->ue->emm->report : exchange->procedure;
}

static void retransmit_or_give_up(struct exchange *exchange)
{
    struct control *control = exchange->ue->mme->control;
    enum timer_id timer = exchange->answered ? TIMER_S1_GUARD : exchange->kind->timer;
    struct subject subject = ue_subject(exchange->ue);
    subject.ebi = exchange->bearer ? exchange->bearer->ebi : 0;
    bool last = exchange->answered || exchange->expiries == exchange->retransmissions;
    exchange->expiries = exchange->answered ? 1 : exchange->expiries + 1;
    control_timer(control, subject, timer_name(timer), exchange->expiries, last);
    if (last) {
        exchange_give_up(exchange, TIMED_OUT(timer == TIMER_S1_GUARD ? "the eNB did not answer"
                                                                     : "the UE did not answer"));
    } else {
        procedure_retransmitted(procedure_of(exchange));
        exchange_repeat(exchange);
    }
}

static void expired(void *control UNUSED, struct timer *timer)
{
    struct exchange *exchange = CONTAINER_OF(timer, struct exchange, timer);
    struct mme *mme = exchange->ue->mme;
    if (!exchange->kind->passes_in_silence || !exchange->kind->passes_in_silence(exchange))
        retransmit_or_give_up(exchange);
    mme_settle(mme);
}

void exchange_repeat(struct exchange *exchange)
{
    exchange->undelivered = false;
    timer_start(&exchange->ue->mme->control->wheel, &exchange->timer, exchange->period, expired);
    (exchange->kind->send ? exchange->kind->send : exchange_send_plainly)(exchange);
}

void exchange_await_enb(struct exchange *exchange)
{
    exchange->answered = true;
    timer_start(&exchange->ue->mme->control->wheel, &exchange->timer,
                ue_timer_period(exchange->ue, TIMER_S1_GUARD), expired);
}

void exchange_postpone(struct exchange *exchange)
{
    exchange->undelivered = true;
    timer_start(&exchange->ue->mme->control->wheel, &exchange->timer,
                ue_timer_period(exchange->ue, TIMER_S1_GUARD), expired);
}

void exchange_start_plain(struct exchange wanted, struct bytes plain)
{
    struct ue *ue = wanted.ue;
    struct exchange *exchange = malloc(sizeof wanted + plain.size + wanted.request.size);
    ue_touch(ue);
    if (!exchange) {
        conclude_without_answer(&wanted, ABORTED("out of memory"));
        return;
    }
    *exchange = wanted;
    struct writer copy = writer_on(exchange + 1, plain.size + wanted.request.size);
    write_bytes(&copy, plain);
    write_bytes(&copy, wanted.request);
    exchange->plain = (struct bytes){copy.data, plain.size};
    exchange->request = (struct bytes){copy.data + plain.size, wanted.request.size};
    if (!wanted.period)
        exchange->period = ue_timer_period(ue, wanted.kind->timer);
    if (!wanted.retransmissions)
        exchange->retransmissions = wanted.kind->retransmissions;
    exchange->next = ue->exchanges;
    ue->exchanges = exchange;
    exchange_repeat(exchange);
}

void exchange_start(struct exchange wanted, const struct nas_message *message)
{
    struct bytes plain = message ? nas_write(wanted.ue, message) : (struct bytes){0};
    if (message && !plain.size)
        conclude_without_answer(&wanted, ABORTED("the message could not be coded"));
    else
        exchange_start_plain(wanted, plain);
}
