#include "control/sms_entity.h"

/* TS 24.011 5.3.2 allows one to three. */
enum { RETRANSMISSIONS = 2 };

enum { TRANSPORT_MAX = 3 + SMS_CP_MAX };

void sms_entity_init(struct sms_entity *entity, const struct sms_side *side,
                     struct control *control)
{
    *entity = (struct sms_entity){side, control, .own.entity = entity, .peer.entity = entity};
}

static enum direction receives(const struct sms_entity *entity)
{
    return entity->side->sends == UPLINK ? DOWNLINK : UPLINK;
}

static struct nas_message transport_of(enum direction direction, struct bytes container)
{
    if (direction == UPLINK)
        return (struct nas_message){NAS_UPLINK_NAS_TRANSPORT, .uplink_nas_transport = {container}};
    return (struct nas_message){NAS_DOWNLINK_NAS_TRANSPORT, .downlink_nas_transport = {container}};
}

static void report_fault(const struct sms_entity *entity, const char *what, struct cause cause)
{
    control_notice(entity->control, entity->side->subject(entity), LEVEL_WARNING, "nas-malformed",
                   "%s was not processed: %s (TS 24.011 9)", what,
                   cause.layer ? cause_name(cause) : "it is too short, or of another protocol");
}

static void report_unexpected(const struct sms_entity *entity, const char *what)
{
    control_notice(entity->control, entity->side->subject(entity), LEVEL_DEBUG, "nas-unexpected",
                   "%s was ignored: nothing waits for it", what);
}

static void report_expiry(const struct sms_entity *entity, enum sms_timer timer, unsigned expiry,
                          bool last)
{
    control_timer(entity->control, entity->side->subject(entity), entity->side->timer_names[timer],
                  expiry, last);
}

/* The control protocol, clause 5 */

static void send_cp(struct sms_entity *entity, struct sms_cp cp, unsigned retransmission)
{
    uint8_t octets[SMS_CP_MAX];
    struct writer out = WRITER_ON(octets);
    sms_cp_encode(&cp, &out);
    struct nas_message transport = transport_of(entity->side->sends, written(&out));
    entity->side->send(entity, &transport, retransmission);
}

static void answer_cp(struct sms_entity *entity, const struct sms_cp *received,
                      enum sms_cp_type type, uint8_t cause)
{
    send_cp(entity, (struct sms_cp){type, received->ti, !received->ti_flag, .cause = cause}, 0);
}

static bool is_own(const struct sms_transaction *transaction)
{
    return transaction == &transaction->entity->own;
}

static void stop(struct sms_transaction *transaction)
{
    transaction->is_active = false;
    timer_stop(&transaction->tc1);
    if (is_own(transaction))
        timer_stop(&transaction->entity->tr1);
}

/* `container` is the peer's message that ends it, or absent. */
static void end(struct sms_transaction *transaction, struct outcome outcome, struct bytes container)
{
    struct sms_entity *entity = transaction->entity;
    bool is_awaited = transaction->is_active && is_own(transaction);
    stop(transaction);
    if (!is_awaited)
        return;
    uint8_t octets[TRANSPORT_MAX];
    struct writer out = WRITER_ON(octets);
    struct nas_message transport = transport_of(receives(entity), container);
    bool is_answered = container.data && nas_encode(&transport, &out);
    entity->side->ended(entity, outcome, is_answered ? written(&out) : (struct bytes){0});
}

static timer_handler tc1_expired;

static void await_cp_ack(struct sms_transaction *transaction)
{
    struct sms_entity *entity = transaction->entity;
    timer_start(&entity->control->wheel, &transaction->tc1, entity->side->period(entity, SMS_TC1),
                tc1_expired);
}

static void send_cp_data(struct sms_transaction *transaction)
{
    struct sms_cp data = {SMS_CP_DATA, transaction->ti, !is_own(transaction),
                          .rp = {transaction->rp, transaction->rp_size}};
    await_cp_ack(transaction);
    send_cp(transaction->entity, data, transaction->expiries);
}

static void tc1_expired(void *control UNUSED, struct timer *timer)
{
    struct sms_transaction *transaction = CONTAINER_OF(timer, struct sms_transaction, tc1);
    struct sms_entity *entity = transaction->entity;
    bool last = ++transaction->expiries > RETRANSMISSIONS;
    report_expiry(entity, SMS_TC1, transaction->expiries, last);
    if (last) {
        end(transaction, TIMED_OUT("no CP-ACK came"), (struct bytes){0});
    } else {
        if (is_own(transaction))
            entity->side->repeated(entity);
        send_cp_data(transaction);
    }
    entity->side->settle(entity);
}

/* The relay protocol, clause 6 */

static bool keep_rp(struct sms_transaction *transaction, const struct sms_rp *rp)
{
    struct writer out = WRITER_ON(transaction->rp);
    bool is_coded = sms_rp_encode(rp, transaction->entity->side->sends, &out);
    transaction->rp_size = out.size;
    transaction->expiries = 0;
    return is_coded;
}

static void answer_rp(struct sms_transaction *transaction, uint8_t reference,
                      const struct sms_answer *answer)
{
    uint8_t octets[SMS_TPDU_MAX];
    struct writer report = WRITER_ON(octets);
    struct sms_rp rp = {answer->cause ? SMS_RP_ERROR : SMS_RP_ACK, reference,
                        .cause = answer->cause};
    if (answer->has_report && sms_tpdu_encode(&answer->report, &report))
        rp.tpdu = written(&report);
    keep_rp(transaction, &rp);
    transaction->is_active = true;
    send_cp_data(transaction);
}

/* 9.3: an RP-ERROR is never answered, nor is what has no reference to answer with. */
static void refuse_rp(struct sms_transaction *transaction, const struct sms_rp *rp, int cause)
{
    bool is_readable = cause != SMS_UNREADABLE;
    report_fault(transaction->entity, "an RP message", is_readable ? rp_cause(cause) : NO_CAUSE);
    if (is_readable && (rp->type != SMS_RP_ERROR || cause == SMS_CAUSE_UNKNOWN_TYPE))
        answer_rp(transaction, rp->reference, &(struct sms_answer){.cause = cause});
}

static bool is_request(const struct sms_rp *rp)
{
    return rp->type == SMS_RP_DATA || rp->type == SMS_RP_SMMA;
}

/* 5.4: the first message of a new transaction also stands for the last CP-ACK of the old one. */
static void receive_request(struct sms_entity *entity, const struct sms_cp *cp)
{
    struct sms_transaction *transaction = &entity->peer;
    struct sms_rp rp;
    int fault = sms_rp_decode(cp->rp, receives(entity), &rp);
    if (transaction->is_active && transaction->ti == cp->ti &&
        transaction->reference == rp.reference) {
        report_unexpected(entity, "a repeated CP-DATA");
        return;
    }
    stop(transaction);
    transaction->ti = cp->ti;
    transaction->reference = rp.reference;
    if (fault || !is_request(&rp)) {
        refuse_rp(transaction, &rp, fault ? fault : SMS_CAUSE_INVALID_REFERENCE);
        return;
    }
    struct sms_answer answer = {0};
    entity->side->requested(entity, &rp, &answer);
    answer_rp(transaction, rp.reference, &answer);
}

/* 5.3.4: the answer also stands for a CP-ACK that was lost. */
static void receive_answer(struct sms_entity *entity, const struct sms_cp *cp,
                           struct bytes container)
{
    struct sms_transaction *transaction = &entity->own;
    struct sms_rp rp;
    int fault = sms_rp_decode(cp->rp, receives(entity), &rp);
    timer_stop(&transaction->tc1);
    if (fault == SMS_CAUSE_INVALID_MANDATORY && rp.type == SMS_RP_ERROR)
        fault = SMS_DECODED; /* 9.3.4: it counts as cause 111 */
    if (!fault && rp.reference != transaction->reference)
        fault = SMS_CAUSE_INVALID_REFERENCE;
    if (fault || is_request(&rp))
        refuse_rp(transaction, &rp, fault ? fault : SMS_CAUSE_WRONG_STATE);
    else
        end(transaction, rp.type == SMS_RP_ACK ? SUCCEEDED : REJECTED(rp_cause(rp.cause)),
            container);
}

/* 6.3.1: the control entity is told to abort, and says so to its peer. */
static void tr1_expired(void *control UNUSED, struct timer *timer)
{
    struct sms_entity *entity = CONTAINER_OF(timer, struct sms_entity, tr1);
    report_expiry(entity, SMS_TR1, 1, true);
    send_cp(entity,
            (struct sms_cp){SMS_CP_ERROR, entity->own.ti, .cause = SMS_CAUSE_PROTOCOL_ERROR}, 0);
    end(&entity->own, TIMED_OUT("neither RP-ACK nor RP-ERROR came"), (struct bytes){0});
    entity->side->settle(entity);
}

void sms_entity_start(struct sms_entity *entity, const struct sms_rp *request, bool is_sent)
{
    struct sms_transaction *transaction = &entity->own;
    transaction->is_active = true;
    transaction->ti = entity->next_ti;
    transaction->reference = request->reference;
    entity->next_ti = (entity->next_ti + 1) % SMS_TI_RESERVED;
    if (!keep_rp(transaction, request)) {
        end(transaction, ABORTED("the message does not fit a CP-DATA"), (struct bytes){0});
        return;
    }
    timer_start(&entity->control->wheel, &entity->tr1, entity->side->period(entity, SMS_TR1),
                tr1_expired);
    if (is_sent)
        await_cp_ack(transaction);
    else
        send_cp_data(transaction);
}

bool sms_entity_preview(const struct sms_entity *entity, const struct sms_rp *request,
                        struct writer *out)
{
    uint8_t octets[SMS_RP_MAX];
    struct writer rp = WRITER_ON(octets);
    return sms_rp_encode(request, entity->side->sends, &rp) &&
           sms_cp_encode(&(struct sms_cp){SMS_CP_DATA, entity->next_ti, .rp = written(&rp)}, out);
}

/* Receiving, with the errors of 9.2 */

static void refuse_cp(struct sms_entity *entity, const struct sms_cp *cp, uint8_t cause)
{
    report_fault(entity, "a CP message", cp_cause(cause));
    if (cp->type != SMS_CP_ERROR && cp->ti != SMS_TI_RESERVED)
        answer_cp(entity, cp, SMS_CP_ERROR, cause);
}

static void receive_in(struct sms_transaction *transaction, const struct sms_cp *cp, int fault,
                       struct bytes container)
{
    struct sms_entity *entity = transaction->entity;
    if (fault) {
        refuse_cp(entity, cp, fault);
        end(transaction, ABORTED("the peer sent a CP message that is not valid"), container);
    } else if (cp->type == SMS_CP_ERROR) {
        end(transaction, REJECTED(cp_cause(cp->cause)), container);
    } else if (cp->type == SMS_CP_DATA) {
        answer_cp(entity, cp, SMS_CP_ACK, 0);
        receive_answer(entity, cp, container);
    } else if (!timer_is_running(&transaction->tc1)) { /* as after a needless retransmission */
        report_unexpected(entity, "a second CP-ACK");
    } else if (is_own(transaction)) {
        timer_stop(&transaction->tc1);
    } else {
        stop(transaction);
    }
}

void sms_entity_receive(struct sms_entity *entity, struct bytes container)
{
    struct sms_cp cp;
    int fault = sms_cp_decode(container, &cp);
    struct sms_transaction *transaction = cp.ti_flag ? &entity->own : &entity->peer;
    if (fault == SMS_UNREADABLE) {
        report_fault(entity, "a NAS message container", NO_CAUSE);
    } else if (cp.ti == SMS_TI_RESERVED) {
        refuse_cp(entity, &cp, SMS_CAUSE_INVALID_REFERENCE);
    } else if (!fault && cp.type == SMS_CP_DATA && !cp.ti_flag) {
        answer_cp(entity, &cp, SMS_CP_ACK, 0);
        receive_request(entity, &cp);
    } else if (transaction->is_active && transaction->ti == cp.ti) {
        receive_in(transaction, &cp, fault, container);
    } else if (fault || cp.type == SMS_CP_ACK) {
        refuse_cp(entity, &cp, fault ? fault : SMS_CAUSE_INVALID_REFERENCE);
    } else {
        report_unexpected(entity, cp.type == SMS_CP_DATA ? "a CP-DATA" : "a CP-ERROR");
    }
}

void sms_entity_abort(struct sms_entity *entity, struct outcome why)
{
    stop(&entity->peer);
    end(&entity->own, why, (struct bytes){0});
}

void sms_entity_cancel(struct sms_entity *entity)
{
    stop(&entity->own);
}
