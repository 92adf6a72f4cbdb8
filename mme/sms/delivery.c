/* TS 24.301 5.6.3: the transport of short messages between the centre and one UE. */
#include <stdlib.h>

#include "mme/exchange.h"
#include "mme/job.h"
#include "mme/sms/sms.h"

struct ue_sms {
    struct sms_entity entity;
    struct ue *ue;
    imsi_t imsi; /* whose mailbox the entity's own transfer is from */
    uint8_t next_reference;
};

static struct ue_sms *owner_of(const struct sms_entity *entity)
{
    return CONTAINER_OF(entity, struct ue_sms, entity);
}

static struct sms_mailbox *mailbox_of(const struct ue *ue)
{
    return ue->listed && ue->registered ? sms_mailbox_of(ue->mme, ue->imsi) : NULL;
}

static usec period(const struct sms_entity *entity, enum sms_timer timer)
{
    return ue_timer_period(owner_of(entity)->ue, timer == SMS_TC1 ? TC1N : TR1N);
}

static struct subject subject(const struct sms_entity *entity)
{
    return ue_subject(owner_of(entity)->ue);
}

static void send_transport(struct sms_entity *entity, const struct nas_message *transport,
                           unsigned retransmission)
{
    struct ue *ue = owner_of(entity)->ue;
    struct bytes plain = nas_write(ue, transport);
    struct nas_tx tx;
    if (nas_tx_protect(ue, &ue->security, nas_usual_header(ue), plain, retransmission, &tx))
        nas_transport(ue, &tx);
}

static void requested(struct sms_entity *entity, const struct sms_rp *request,
                      struct sms_answer *answer)
{
    struct ue *ue = owner_of(entity)->ue;
    if (request->type == SMS_RP_SMMA) {
        sms_mailbox_release(mailbox_of(ue), SMS_AWAITS_MEMORY);
        ue_report(ue, PROCEDURE_SMS_MEMORY_AVAILABLE, 0, SUCCEEDED);
        return;
    }
    sms_centre_submit(ue, request->tpdu, answer);
    ue_report(ue, PROCEDURE_MO_SMS, 0,
              answer->cause ? REJECTED(rp_cause(answer->cause)) : SUCCEEDED);
}

static struct bytes first_part(const struct sms_message *message)
{
    struct reader tpdus = message->tpdus;
    return sms_tpdus_next(&tpdus);
}

static void part_delivered(struct ue *ue, struct sms_message *message)
{
    struct sms_tpdu tpdu;
    if (sms_tpdu_decode(first_part(message), DOWNLINK, false, &tpdu) && tpdu.type == SMS_DELIVER)
        sms_history_add(ue, &tpdu);
    if (message->parts_left > 1)
        sms_mailbox_advance(message);
    else
        sms_centre_finish(message, SUCCEEDED, SMS_STATUS_RECEIVED);
}

/* TS 23.040 3.2.6: a message for which the UE has no memory waits for its RP-SMMA. */
static void part_failed(struct sms_message *message, struct outcome outcome)
{
    bool is_refused = outcome.cause.layer == CAUSE_RP;
    if (is_refused && outcome.cause.code == SMS_CAUSE_MEMORY_EXCEEDED) {
        outcome.detail = "the centre keeps the message until the UE has memory again";
        message->state = SMS_AWAITS_MEMORY;
        message->is_commanded = false;
    } else if (is_refused || !--message->attempts_left) {
        sms_centre_finish(message, outcome, SMS_STATUS_REMOTE_ERROR);
        return;
    }
    procedure_end(&message->procedure, outcome);
}

static void ended(struct sms_entity *entity, struct outcome outcome, struct bytes answer)
{
    struct ue_sms *sms = owner_of(entity);
    struct sms_mailbox *mailbox = sms_mailbox_of(sms->ue->mme, sms->imsi);
    struct sms_message *message = mailbox ? mailbox->sending : NULL;
    if (!message)
        return;
    mailbox->sending = NULL;
    procedure_keep_answer(message->procedure, answer);
    if (outcome.result == RESULT_SUCCESS)
        part_delivered(sms->ue, message);
    else
        part_failed(message, outcome);
}

static void repeated(struct sms_entity *entity)
{
    struct ue_sms *sms = owner_of(entity);
    struct sms_mailbox *mailbox = sms_mailbox_of(sms->ue->mme, sms->imsi);
    if (mailbox && mailbox->sending)
        procedure_retransmitted(mailbox->sending->procedure);
}

static void settle(struct sms_entity *entity)
{
    struct ue *ue = owner_of(entity)->ue;
    ue_touch(ue);
    mme_settle(ue->mme);
}

static const struct sms_side network = {
    DOWNLINK, {"tc1n", "tr1n"}, period, subject, send_transport, requested, repeated, ended, settle,
};

/* NULL when out of memory. */
static struct ue_sms *sms_of(struct ue *ue)
{
    if (!ue->sms && (ue->sms = calloc(1, sizeof *ue->sms))) {
        sms_entity_init(&ue->sms->entity, &network, ue->mme->control);
        ue->sms->ue = ue;
    }
    return ue->sms;
}

void sms_receive(struct ue *ue, struct bytes container)
{
    if (container.data && ue_is_connected(ue) && sms_of(ue))
        sms_entity_receive(&ue->sms->entity, container);
}

void sms_transport_received(struct ue *ue, const struct nas_rx *rx)
{
    if (ue->registered)
        sms_receive(ue, rx->message->uplink_nas_transport.container);
    else
        nas_unexpected(ue, rx);
}

bool sms_is_waiting(const struct ue *ue)
{
    return sms_mailbox_next(mailbox_of(ue)) != NULL;
}

bool sms_is_busy(const struct ue *ue)
{
    return (ue->sms && sms_entity_is_busy(&ue->sms->entity)) ||
           (sms_is_waiting(ue) && ue->connection->signalling.secure);
}

static void start(struct ue_sms *sms, struct sms_message *message)
{
    struct ue *ue = sms->ue;
    struct sms_rp data = {SMS_RP_DATA, sms->next_reference++, .tpdu = first_part(message),
                          .originator = sms_address_of(ue->mme->config.sms.centre)};
    if (!message->procedure)
        message->procedure = ue_begin(ue, PROCEDURE_MT_SMS);
    if (message->procedure)
        message->procedure->enb = ue->connection->enb->id;
    message->mailbox->sending = message;
    sms->imsi = ue->imsi;
    ue->fruitless_pagings = 0;
    sms_entity_start(&sms->entity, &data, false);
}

void sms_continue(struct ue *ue)
{
    struct sms_mailbox *mailbox = mailbox_of(ue);
    if (!mailbox || !ue_is_connected(ue))
        return;
    sms_mailbox_release(mailbox, SMS_AWAITS_CONTACT);
    struct sms_message *message = sms_mailbox_next(mailbox);
    if (!message || mailbox->sending || ue->detaching || !ue_is_free(ue))
        return;
    if (!sms_of(ue))
        sms_centre_finish(message, ABORTED("out of memory"), SMS_STATUS_REMOTE_ERROR);
    else if (!sms_entity_is_busy(&ue->sms->entity))
        start(ue->sms, message);
}

void sms_abort(struct ue *ue, struct outcome outcome)
{
    if (ue->sms)
        sms_entity_abort(&ue->sms->entity, outcome);
}

/* Commands end, and the other messages wait until the UE is heard of again. */
static void give_up(struct ue *ue, struct outcome outcome)
{
    struct sms_mailbox *mailbox = mailbox_of(ue);
    if (!mailbox)
        return;
    /* With the last message the mailbox goes too, so the walk must not look at it again. */
    struct sms_message *next = LIST_FRONT(&mailbox->messages, struct sms_message, node);
    for (struct sms_message *message; (message = next);) {
        next = LIST_AFTER(&mailbox->messages, &message->node, struct sms_message, node);
        if (message->is_commanded) {
            sms_centre_finish(message, outcome, SMS_STATUS_REMOTE_ERROR);
        } else if (message->state == SMS_READY) {
            message->state = SMS_AWAITS_CONTACT;
            procedure_end(&message->procedure, outcome);
        }
    }
}

void sms_unreachable(struct ue *ue, struct outcome outcome)
{
    if (ue->reachability == REACHABLE) /* else it has fallen asleep meanwhile, and will be back */
        give_up(ue, outcome);
}

void sms_deregistering(struct ue *ue, struct outcome outcome)
{
    sms_abort(ue, outcome);
    give_up(ue, outcome);
}

void sms_forget(struct ue *ue)
{
    sms_abort(ue, ABORTED("the connection was released"));
    free(ue->sms);
    ue->sms = NULL;
}
