/*
 * The judge watches what really passes between the MME and a UE, and reports the UE's faults as
 * notices. It never changes how the MME answers. docs/conformance.md lists what it checks.
 */
#pragma once

#include "mme/nas_io.h"

enum limit_kind { LIMIT_T3346, LIMIT_T3396, LIMIT_APN_RATE, LIMIT_SERVING_PLMN_RATE };

struct rate {
    uint32_t messages;
    usec period; /* 0 for no limit */
    usec next;   /* when the messages of another period are allowed */
};

/* A back-off timer or a rate control that the UE has been given. */
struct limit {
    struct limit *next;
    enum limit_kind kind;
    uint8_t ebi; /* serving PLMN rate control: the default bearer; else 0 */

    usec since, duration; /* of a timer; NEVER if it was given as "deactivated" */
    bool low_priority;    /* it was a request of low priority that was refused */

    struct rate rate, exception_rate;
    bool exception_reports;
    uint32_t allowance; /* how many messages a correct UE could still send */
    bool reported;      /* since the allowance last grew */

    char apn[]; /* empty for T3346, and for T3396 with no APN */
};

/* What an ESM request is about, as far as T3396 is concerned. */
struct esm_subject {
    uint8_t pti;
    bool emergency, low_priority;
    char apn[NAS_APN_TEXT]; /* as the UE gave it, or empty */
};

enum bearer_procedure { DEFAULT_ACTIVATION, DEDICATED_ACTIVATION, MODIFICATION, DEACTIVATION };
enum { BEARER_PROCEDURES = DEACTIVATION + 1, OPEN_REQUESTS_MAX = 4 };

/* What the UE has been asked and told, for deviation.c. */
struct dialogue {
    struct {
        uint8_t unanswered, pti;
    } requests[BEARER_PROCEDURES][EBI_LAST + 1];
    uint16_t activated; /* by bit, each EBI that has ever been offered */
    uint8_t identity_type, information_pti;
    uint8_t security_mode_commands; /* since the last challenge */
    bool imeisv_requested, hash_sent, attached_without_pdn, asked_for_combined;
};

/* A UE has one only while `judge` is on, or while there is something to remember. */
struct judge {
    struct limit *limits;
    struct esm_subject requests[OPEN_REQUESTS_MAX]; /* unanswered; a free one has PTI 0 */
    bool low_priority;                              /* of the last EMM request */

    bool test_mode_unclear; /* a change is under way, or TS 36.509 leaves the UE's behaviour open */
    usec loop_closed_at, silence_from;

    struct dialogue dialogue;
};

/* An uplink NAS message as it arrived, before any rule has changed it. */
struct uplink {
    struct ue *ue;
    const struct nas_message *message;
    enum nas_header header;
    uint32_t count, next_count; /* its NAS COUNT, and the one that was due */
    bool verified, first;       /* it has a valid MAC; it opens the connection */

    /* The judge fills these. */
    struct ue *claimed; /* the stored context that the sender claims to have; else `ue` */
    const struct nas_message *carrier; /* the EMM message around a piggybacked one, or NULL */
};

/* judge.c: what the MME tells the judge */

void judge_uplink(struct uplink uplink);

/* `rule` is the one that hit the message, or NULL. */
void judge_downlink(struct ue *ue, const struct event *sent, const struct rule *rule);

/* User data on either plane. It is seen only while judge_needs_data. */
void judge_data(struct ue *ue, const struct tunnel *tunnel, struct bytes data);
bool judge_needs_data(const struct ue *ue);

/* Drops all that is remembered: the UE was switched off, or its context goes. */
void judge_forget(struct ue *ue);

/* judge.c: for the judge's other files */

/* Makes one if there is none. NULL when out of memory. */
struct judge *judge_of(struct ue *ue);

void judge_report(struct ue *ue, const char *kind, const char *format, ...) PRINTF(3, 4);

/* Timers and periods are taken to be 10 % shorter than they were given. */
static inline usec judge_shortest(usec duration)
{
    return duration - duration / 10;
}

static inline usec judge_now(const struct ue *ue)
{
    return control_now(ue->mme->control);
}

/* limits.c */

/* These give NULL if there is none, and when out of memory or room. */
struct limit *limit_find(const struct ue *ue, enum limit_kind kind, const char *apn, uint8_t ebi);
struct limit *limit_add(struct ue *ue, enum limit_kind kind, const char *apn, uint8_t ebi);

/* For a NULL `apn`, all of that kind. */
void limits_remove(struct ue *ue, enum limit_kind kind, const char *apn);

/* False once a timer has expired, or a rate control has lost its last PDN connection. */
bool limit_is_in_force(const struct ue *ue, const struct limit *limit);
void limits_remove_ended(struct ue *ue);

/* An uplink or downlink message, or the ESM message inside it, for each part of the judge. */

void back_off_uplink(const struct uplink *uplink);

/* With `certain`, the UE gets the message now and has no reason to distrust it. */
void back_off_downlink(struct ue *ue, const struct nas_message *message, bool certain);

void rate_control_downlink(struct ue *ue, const struct nas_message *message, bool certain);
void rate_control_count(struct ue *ue, const struct pdn *pdn);

void deviation_uplink(const struct uplink *uplink);
void deviation_downlink(struct dialogue *dialogue, const struct nas_message *message);

/* test_data.c */

void test_data_downlink(struct ue *ue, const struct nas_message *message);

/* The UE has completed this request of TS 36.509. */
void test_data_completed(struct ue *ue, enum nas_type request);
void test_data_uplink(struct ue *ue, const struct tunnel *tunnel, struct bytes data);

/* A closed loop has returned, on `tunnel`, what was sent on bearer `ebi`. */
void test_data_looped(struct ue *ue, uint8_t ebi, const struct tunnel *tunnel, struct bytes data);
