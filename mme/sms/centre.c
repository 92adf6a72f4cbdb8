/* The service centre of TS 23.040. A number that no subscriber has stands for the test bench. */
#include <stdlib.h>

#include "mme/job.h"
#include "mme/sms/sms.h"

/* A command's message gets one attempt, as its procedure says what came of that. */
enum { ATTEMPTS = 3 };

struct sms_centre *sms_centre_new(void)
{
    struct sms_centre *centre = calloc(1, sizeof *centre);
    if (!centre)
        return NULL;
    list_init(&centre->mailboxes);
    list_init(&centre->history);
    list_init(&centre->incomplete);
    return centre;
}

void sms_centre_clear(struct mme *mme)
{
    while (!list_is_empty(&mme->sms->mailboxes)) {
        struct sms_mailbox *mailbox = LIST_FRONT(&mme->sms->mailboxes, struct sms_mailbox, node);
        struct sms_message *message = LIST_FRONT(&mailbox->messages, struct sms_message, node);
        procedure_end(&message->procedure, ABORTED("the centre was emptied"));
        sms_mailbox_remove(message);
    }
    sms_history_clear(mme->sms);
}

void sms_centre_free(struct mme *mme)
{
    index_destroy(&mme->sms->mailbox_by_imsi);
    free(mme->sms);
}

static struct nas_time time_stamp(const struct mme *mme)
{
    return (struct nas_time){control_now(mme->control) / SECONDS(1),
                             (int8_t)mme->config.emm_information.time_zone};
}

static struct sms_message *enqueue(struct mme *mme, imsi_t imsi, const struct sms_tpdu *tpdu,
                                   usec validity)
{
    uint8_t octets[1 + SMS_TPDU_MAX];
    struct writer tpdus = WRITER_ON(octets);
    struct error error = {.text = "the clock is outside the years 2000 to 2099"};
    struct sms_message *message =
        sms_tpdus_add(&tpdus, tpdu)
            ? sms_mailbox_add(mme, imsi, written(&tpdus), 1, validity, &error)
            : NULL;
    if (message)
        message->attempts_left = ATTEMPTS;
    else
        control_notice(mme->control, (struct subject){SIDE_MME, NO_ENB, .imsi = imsi},
                       LEVEL_WARNING, "limit", "a short message for the UE was not taken: %s",
                       error.text);
    return message;
}

/* 3.2.9 */
static void report_status(struct mme *mme, const struct sms_origin *origin, uint8_t status)
{
    struct sms_tpdu report = {
        SMS_STATUS_REPORT,    .reference = origin->reference,    .address = origin->to,
        .time = origin->time, .discharge_time = time_stamp(mme), .status = status,
    };
    if (origin->wants_report)
        enqueue(mme, origin->imsi, &report, mme->config.sms.validity);
}

void sms_centre_finish(struct sms_message *message, struct outcome outcome, uint8_t status)
{
    struct mme *mme = message->mailbox->mme;
    struct sms_origin origin = message->origin;
    procedure_end(&message->procedure, outcome);
    sms_mailbox_remove(message);
    report_status(mme, &origin, status);
}

/* A message must name its sender, so a UE without an MSISDN goes by its IMSI. */
static struct sms_address address_of(const struct ue *ue)
{
    struct sms_address address = sms_address_of(hss_msisdn(ue->mme->hss, ue->imsi));
    char imsi[IMSI_TEXT];
    if (!address.type)
        sms_address_parse(imsi_format(ue->imsi, imsi), &address);
    return address;
}

static imsi_t subscriber_at(const struct mme *mme, const struct sms_address *address)
{
    msisdn_t msisdn;
    return !sms_address_is_name(address) && msisdn_parse(address->text, &msisdn)
               ? hss_imsi_of_msisdn(mme->hss, msisdn)
               : 0;
}

/* 9.2.3.25 */
static bool is_held(const struct sms_mailbox *mailbox, const struct sms_origin *origin)
{
    if (mailbox)
        LIST_EACH(struct sms_message, message, &mailbox->messages, node)
            if (message->origin.imsi == origin->imsi &&
                message->origin.reference == origin->reference)
                return true;
    return false;
}

static bool refuse_with(struct sms_answer *answer, uint8_t cause, uint8_t failure_cause)
{
    answer->cause = cause;
    answer->has_report = failure_cause;
    answer->report.failure_cause = failure_cause;
    return false;
}

/* Each part of a long message is forwarded by itself, and only the recipient joins them. */
static bool forward(struct ue *ue, imsi_t recipient, const struct sms_tpdu *submit,
                    const struct sms_origin *origin, struct sms_answer *answer)
{
    struct mme *mme = ue->mme;
    if (submit->reject_duplicates && is_held(sms_mailbox_of(mme, recipient), origin))
        return refuse_with(answer, SMS_CAUSE_TRANSFER_REJECTED, SMS_FAILURE_DUPLICATE);
    struct sms_tpdu deliver = *submit;
    deliver.type = SMS_DELIVER;
    deliver.address = address_of(ue);
    deliver.time = origin->time;
    usec validity = sms_tpdu_validity(submit, control_now(mme->control));
    struct sms_message *message =
        enqueue(mme, recipient, &deliver, validity == NEVER ? mme->config.sms.validity : validity);
    if (!message)
        return refuse_with(answer, SMS_CAUSE_CONGESTION, SMS_FAILURE_CENTRE_BUSY);
    message->origin = *origin;
    return true;
}

static bool take(struct ue *ue, const struct sms_tpdu *submit, struct sms_answer *answer)
{
    struct mme *mme = ue->mme;
    struct sms_origin origin = {ue->imsi, submit->status_report, submit->reference, submit->address,
                                time_stamp(mme)};
    imsi_t recipient = subscriber_at(mme, &submit->address);
    if (mme->config.sms.reject_cause)
        return refuse_with(answer, mme->config.sms.reject_cause, 0);
    if (recipient)
        return forward(ue, recipient, submit, &origin, answer);
    if (mme->config.sms.only_subscribers)
        return refuse_with(answer, SMS_CAUSE_UNASSIGNED_NUMBER, SMS_FAILURE_INVALID_ADDRESS);
    report_status(mme, &origin, SMS_STATUS_RECEIVED);
    return true;
}

void sms_centre_submit(struct ue *ue, struct bytes tpdu, struct sms_answer *answer)
{
    struct sms_tpdu submit;
    answer->report = (struct sms_tpdu){SMS_SUBMIT_REPORT, .time = time_stamp(ue->mme)};
    if (!sms_tpdu_decode(tpdu, UPLINK, false, &submit) || submit.type == SMS_DELIVER_REPORT) {
        ue_notice(ue, LEVEL_WARNING, "nas-malformed",
                  "an RP-DATA was not processed: it holds no valid SMS-SUBMIT (TS 23.040 9.2.2.2)");
        refuse_with(answer, SMS_CAUSE_SEMANTICALLY_INCORRECT, SMS_FAILURE_TPDU_NOT_SUPPORTED);
    } else if (submit.type == SMS_COMMAND) {
        refuse_with(answer, SMS_CAUSE_NOT_IMPLEMENTED, SMS_FAILURE_COMMAND_UNSUPPORTED);
    } else if (take(ue, &submit, answer)) {
        sms_history_add(ue, &submit);
    }
}

struct procedure *mme_send_sms(struct ue *ue, const struct sms_request *request,
                               struct error *error)
{
    struct mme *mme = ue->mme;
    struct sms_request stamped = *request;
    uint8_t octets[SMS_TPDUS_ROOM];
    struct writer tpdus = WRITER_ON(octets);
    stamped.model.time = time_stamp(mme);
    if (!stamped.model.address.type)
        stamped.model.address = sms_address_of(mme->config.sms.centre);
    size_t parts = sms_request_split(&stamped, ++mme->sms->last_reference, &tpdus, error);
    if (!parts || !ue_check_registered(ue, error))
        return NULL;
    usec validity = request->validity ? request->validity : mme->config.sms.validity;
    struct sms_message *message =
        sms_mailbox_add(mme, ue->imsi, written(&tpdus), parts, validity, error);
    if (!message)
        return NULL;
    struct procedure *procedure = mme_command_begin(mme, PROCEDURE_MT_SMS, ue_subject(ue), error);
    message->procedure = procedure;
    message->is_commanded = true;
    message->attempts_left = 1;
    if (!procedure)
        sms_mailbox_remove(message);
    mme_settle(mme);
    return procedure;
}
