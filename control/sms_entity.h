/*
 * The control and relay entities of TS 24.011 (SMC and SMR) for one UE. The network and the UE
 * follow the same rules, so both use this. A transfer is four messages:
 *
 *   --> CP-DATA (RP-DATA or RP-SMMA)      TC1 runs until the CP-ACK, and TR1 until the answer
 *   <-- CP-ACK
 *   <-- CP-DATA (RP-ACK or RP-ERROR)      TC1 runs on that side
 *   --> CP-ACK
 *
 * One transfer in each direction can be under way. A request is answered at once, so TR2 never
 * runs.
 */
#pragma once

#include "control/control.h"
#include "nas/message.h"
#include "nas/sms/relay.h"
#include "nas/sms/tpdu.h"

/* The kind of notice for a whole message that has passed. */
#define NOTICE_SMS "sms"

enum sms_timer { SMS_TC1, SMS_TR1 };

struct sms_entity;

/* No cause stands for RP-ACK. The report goes with it if `has_report`. */
struct sms_answer {
    uint8_t cause;
    bool has_report;
    struct sms_tpdu report;
};

/* What one side adds. None of these may free the entity, apart from `settle`. */
struct sms_side {
    enum direction sends;
    const char *timer_names[2];
    usec (*period)(const struct sms_entity *entity, enum sms_timer timer);
    struct subject (*subject)(const struct sms_entity *entity);
    void (*send)(struct sms_entity *entity, const struct nas_message *transport,
                 unsigned retransmission);

    /* The peer's RP-DATA or RP-SMMA. */
    void (*requested)(struct sms_entity *entity, const struct sms_rp *request,
                      struct sms_answer *answer);

    /* Our own CP-DATA is sent again. */
    void (*repeated)(struct sms_entity *entity);

    /* Our own transfer is over. `answer` is the plain NAS message that ended it, if one did. */
    void (*ended)(struct sms_entity *entity, struct outcome outcome, struct bytes answer);

    /* Called last when a timer has expired. */
    void (*settle)(struct sms_entity *entity);
};

struct sms_transaction {
    struct sms_entity *entity;
    bool is_active;
    uint8_t ti, reference, expiries;
    struct timer tc1; /* runs while `rp` waits for its CP-ACK */
    uint8_t rp_size, rp[SMS_RP_MAX];
};

/* It lives inside its owner. */
struct sms_entity {
    const struct sms_side *side;
    struct control *control;
    struct sms_transaction own, peer; /* by who began it */
    struct timer tr1;
    uint8_t next_ti;
};

void sms_entity_init(struct sms_entity *entity, const struct sms_side *side,
                     struct control *control);

static inline bool sms_entity_is_busy(const struct sms_entity *entity)
{
    return entity->own.is_active || entity->peer.is_active;
}

/* Begins our own transfer. With `is_sent`, what sms_entity_preview gave has gone already. */
void sms_entity_start(struct sms_entity *entity, const struct sms_rp *request, bool is_sent);

/* The CP-DATA with which the next transfer will begin, for a service request to carry. */
bool sms_entity_preview(const struct sms_entity *entity, const struct sms_rp *request,
                        struct writer *out);

/* A NAS message container, whatever it holds. */
void sms_entity_receive(struct sms_entity *entity, struct bytes container);

/* Ends both transfers without a word to the peer, as when the connection has gone. */
void sms_entity_abort(struct sms_entity *entity, struct outcome why);

/* Ends our own transfer without calling `ended`. */
void sms_entity_cancel(struct sms_entity *entity);
