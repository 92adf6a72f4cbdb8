/* Faults on demand. They apply at the gates (gate.h), so procedures know nothing of them. */
#pragma once

#include "control/event.h"
#include "lib/base/error.h"
#include "lib/base/timer.h"
#include "lib/security/random.h"

enum { RULES_MAX = 1024, HELD_MESSAGES_MAX = 16384, IMSI_PATTERN = IMSI_TEXT };

enum rule_action {
    RULE_REJECT,
    RULE_DROP,
    RULE_DELAY,
    RULE_DUPLICATE,
    RULE_CORRUPT_MAC,
    RULE_PATCH,
    RULE_HOLD,
    RULE_ACTIONS
};

/* By default the MAC in AUTN for an AUTHENTICATION REQUEST, and the NAS MAC otherwise. */
enum rule_mac { MAC_DEFAULT, MAC_NAS, MAC_AUTN };

enum rule_direction { RULE_UPLINK = UPLINK, RULE_DOWNLINK = DOWNLINK, RULE_EITHER };

/* How RULE_PATCH changes a message. It comes from outside, since this layer knows no JSON. */
struct patch {
    /*
     * `plain` is a plain NAS message or an S1AP PDU. `message` is the rule's, and may be the ESM
     * message inside. False, with the reason, if the result is no message: it then passes
     * unchanged.
     */
    bool (*apply)(const struct patch *patch, const char *message, enum direction direction,
                  struct bytes plain, struct writer *out, struct error *error);
    void (*destroy)(struct patch *patch);
};

/* What a message has to hold for the rule to match. It comes from outside, as a patch does. */
struct condition {
    /* The arguments are those of a patch. */
    bool (*fits)(const struct condition *condition, const char *message, enum direction direction,
                 struct bytes plain);
    void (*destroy)(struct condition *condition);
    bool reads_esm_information; /* the APN or the PCO, which a UE may hold back at first */
};

struct rule_request {
    enum side side;
    char imsi[IMSI_PATTERN]; /* an IMSI, leading digits and '*', or empty for any */
    uint32_t enb;            /* or NO_ENB for any */
    enum rule_direction direction;
    const char *message;         /* a NAS or S1AP message by name; NULL for every NAS message */
    struct condition *condition; /* or NULL */

    uint32_t skip;      /* matches to let pass first */
    uint32_t times;     /* hits after which it is spent; 0 for never */
    double probability; /* of a hit, once past `skip` */

    enum rule_action action;
    struct cause cause;  /* RULE_REJECT, in rejection_cause_layer; none for the usual one */
    usec back_off;       /* RULE_REJECT; 0 for none, NEVER for "deactivated" */
    uint16_t e_rabs;     /* RULE_REJECT; bit N to fail E-RAB N alone, or 0 for the whole request */
    usec delay;          /* RULE_DELAY */
    enum rule_mac mac;   /* RULE_CORRUPT_MAC */
    struct patch *patch; /* RULE_PATCH */
};

struct rule {
    struct list node;
    uint32_t id;
    struct rule_request is;
    bool s1ap; /* whether the message is one of S1AP */
    uint64_t matches, hits;
};

/* TS 24.301 6.5.1.2: a PDN CONNECTIVITY REQUEST may leave its APN to ESM INFORMATION RESPONSE. */
enum esm_information { ESM_INFORMATION_NONE, ESM_INFORMATION_TO_COME, ESM_INFORMATION_ADDED };

/* A message at a gate. */
struct message_info {
    struct subject subject;
    enum direction direction;
    bool s1ap;
    const char *message;
    const char *carried; /* the ESM or CP message inside an EMM message, or NULL */
    bool by_imsi_only;   /* it has passed before, when its sender was not known */
    enum esm_information esm_information;
};

/* How to carry on with a delayed or held message. `resume` alone gives the values a meaning. */
struct resumption {
    /* The owner may be gone by then. */
    void (*resume)(const struct resumption *resumption, struct bytes octets);
    void *context;
    uint64_t owner, tag;
};

/* A message that a rule delays or holds. */
struct held_message {
    struct list node;
    struct timer timer; /* runs while it is delayed, not while it is held */
    uint32_t id, rule;
    struct message_info info;
    struct resumption resumption;
    usec since;
    size_t size;
    uint8_t octets[]; /* plain NAS on the way in; otherwise what was about to be sent or read */
};

struct rules {
    struct control *control;
    struct list all; /* the oldest first, and the first to hit wins */
    struct list held;
    uint32_t count, held_count, last_id, last_held_id;
    struct random random; /* its own, so that other draws do not change what a seed hits */
};

const char *rule_action_name(enum rule_action action);

void rules_init(struct rules *rules, struct control *control);

/* Removes every rule and drops every waiting message. */
void rules_clear(struct rules *rules);

/*
 * Takes over the patch and the condition, also when it fails. NULL, with the reason, for a rule
 * that can never apply. The rule's message name is a constant, and its direction is filled in where
 * only one can be.
 */
struct rule *rules_add(struct rules *rules, const struct rule_request *request,
                       struct error *error);
struct rule *rules_find(const struct rules *rules, uint32_t id);

/* Destroys the patch and the condition of a request that is not added after all. */
void rule_request_destroy(const struct rule_request *request);

/* Lets go what it holds. */
void rules_remove(struct rules *rules, struct rule *rule);

/* Both free the held message. */
void held_message_release(struct rules *rules, struct held_message *held);
void held_message_drop(struct rules *rules, struct held_message *held);

/* With no rule set, this test is all that rules cost. */
static inline bool rules_exist(const struct rules *rules)
{
    return rules->count != 0;
}

/* The rule that hits this message, counted and reported, or NULL. */
const struct rule *rules_match(struct rules *rules, const struct message_info *info,
                               struct bytes octets);

static inline bool rule_does(const struct rule *rule, enum rule_action action)
{
    return rule && rule->is.action == action;
}

/* Drops, delays or holds the message if the rule says so. True if it did. */
bool rules_withhold(struct rules *rules, const struct rule *rule, const struct message_info *info,
                    struct resumption resumption, struct bytes octets);
