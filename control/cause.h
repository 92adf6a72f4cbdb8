/* A cause from any layer, as procedures report it and rules give it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "s1ap/s1ap.h"

enum cause_layer { CAUSE_NONE, CAUSE_EMM, CAUSE_ESM, CAUSE_S1AP, CAUSE_CP, CAUSE_RP };

struct cause {
    uint8_t layer; /* enum cause_layer */
    uint8_t group; /* S1AP only */
    uint8_t code;
};

#define NO_CAUSE ((struct cause){0})

static inline struct cause emm_cause(uint8_t code)
{
    return (struct cause){.layer = CAUSE_EMM, .code = code};
}

static inline struct cause esm_cause(uint8_t code)
{
    return (struct cause){.layer = CAUSE_ESM, .code = code};
}

/* Of a short message: TS 24.011 8.1.4.2 and 8.2.5.4. */
static inline struct cause cp_cause(uint8_t code)
{
    return (struct cause){.layer = CAUSE_CP, .code = code};
}

static inline struct cause rp_cause(uint8_t code)
{
    return (struct cause){.layer = CAUSE_RP, .code = code};
}

static inline struct cause cause_of_s1ap(struct s1ap_cause cause)
{
    return (struct cause){CAUSE_S1AP, (uint8_t)cause.group, (uint8_t)cause.value};
}

static inline struct s1ap_cause cause_to_s1ap(struct cause cause)
{
    return (struct s1ap_cause){cause.group, cause.code};
}

/* "emm", "esm", "s1ap", "cp" or "rp". */
const char *cause_layer_name(enum cause_layer layer);

/* "unknown" for a code that the specification does not name. */
const char *cause_name(struct cause cause);
