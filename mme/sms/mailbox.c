#include <stdlib.h>

#include "mme/sms/sms.h"

struct sms_mailbox *sms_mailbox_of(const struct mme *mme, imsi_t imsi)
{
    return mme->sms->queued_parts ? index_find(&mme->sms->mailbox_by_imsi, imsi) : NULL;
}

static struct sms_mailbox *open_mailbox(struct mme *mme, imsi_t imsi)
{
    struct sms_mailbox *mailbox = malloc(sizeof *mailbox);
    if (!mailbox || !index_put(&mme->sms->mailbox_by_imsi, imsi, mailbox)) {
        free(mailbox);
        return NULL;
    }
    *mailbox = (struct sms_mailbox){.mme = mme, .imsi = imsi};
    list_init(&mailbox->messages);
    list_append(&mme->sms->mailboxes, &mailbox->node);
    return mailbox;
}

static bool has_room(const struct mme *mme, const struct sms_mailbox *mailbox, size_t parts,
                     struct error *error)
{
    const struct mme_config *config = &mme->config;
    if ((mailbox ? mailbox->parts : 0) + parts > config->limits.max_sms_per_ue)
        return refuse(error, ERROR_CONFLICT,
                      "the UE's queue is full: limits.max_sms_per_ue allows %u parts",
                      config->limits.max_sms_per_ue);
    return mme->sms->queued_parts + parts <= config->limits.max_sms ||
           refuse(error, ERROR_UNAVAILABLE,
                  "the centre's queue is full: limits.max_sms allows %u parts",
                  config->limits.max_sms);
}

/* A message that is on its way is left until that attempt has ended. */
static void expired(void *control UNUSED, struct timer *timer)
{
    struct sms_message *message = CONTAINER_OF(timer, struct sms_message, validity);
    struct mme *mme = message->mailbox->mme;
    if (message->mailbox->sending == message) {
        timer_start(&mme->control->wheel, timer, SECONDS(1), expired);
        return;
    }
    struct subject subject = {SIDE_MME, NO_ENB, .imsi = message->mailbox->imsi};
    control_timer(mme->control, subject, "sms_validity", 1, true);
    sms_centre_finish(message, TIMED_OUT("its validity period ended"), SMS_STATUS_EXPIRED);
    mme_settle(mme);
}

static void touch_recipient(const struct sms_mailbox *mailbox)
{
    struct ue *ue = mme_find_ue(mailbox->mme, mailbox->imsi);
    if (ue)
        ue_touch(ue);
}

struct sms_message *sms_mailbox_add(struct mme *mme, imsi_t imsi, struct bytes tpdus, size_t parts,
                                    usec validity, struct error *error)
{
    struct sms_mailbox *mailbox = sms_mailbox_of(mme, imsi);
    if (!has_room(mme, mailbox, parts, error))
        return NULL;
    struct sms_message *message = malloc(sizeof *message + tpdus.size);
    if (!message || (!mailbox && !(mailbox = open_mailbox(mme, imsi)))) {
        free(message);
        out_of_memory(error);
        return NULL;
    }
    *message = (struct sms_message){.mailbox = mailbox, .parts_left = parts};
    memcpy(message->octets, tpdus.data, tpdus.size);
    message->tpdus = reader_on((struct bytes){message->octets, tpdus.size});
    list_append(&mailbox->messages, &message->node);
    mailbox->parts += parts;
    mme->sms->queued_parts += parts;
    timer_start(&mme->control->wheel, &message->validity, validity, expired);
    touch_recipient(mailbox);
    return message;
}

static void count_out(struct sms_message *message, size_t parts)
{
    message->parts_left -= parts;
    message->mailbox->parts -= parts;
    message->mailbox->mme->sms->queued_parts -= parts;
}

void sms_mailbox_advance(struct sms_message *message)
{
    sms_tpdus_next(&message->tpdus);
    count_out(message, 1);
}

void sms_mailbox_remove(struct sms_message *message)
{
    struct sms_mailbox *mailbox = message->mailbox;
    count_out(message, message->parts_left);
    if (mailbox->sending == message)
        mailbox->sending = NULL;
    timer_stop(&message->validity);
    list_remove(&message->node);
    free(message);
    touch_recipient(mailbox);
    if (!list_is_empty(&mailbox->messages))
        return;
    index_remove(&mailbox->mme->sms->mailbox_by_imsi, mailbox->imsi);
    list_remove(&mailbox->node);
    free(mailbox);
}

struct sms_message *sms_mailbox_next(const struct sms_mailbox *mailbox)
{
    if (mailbox)
        LIST_EACH(struct sms_message, message, &mailbox->messages, node)
            if (message->state == SMS_READY)
                return message;
    return NULL;
}

void sms_mailbox_release(struct sms_mailbox *mailbox, unsigned state)
{
    if (mailbox)
        LIST_EACH(struct sms_message, message, &mailbox->messages, node)
            if (message->state == state)
                message->state = SMS_READY;
}
