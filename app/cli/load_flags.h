/* What the flags of `mmemu load` set, and the forms of their values. */
#pragma once

#include <limits.h>

#include "app/cli/flag_values.h"
#include "hss/import/keys.h"
#include "sim/load/plan.h"

struct load_settings {
    struct load_plan plan;
    struct given_keys keys;
    usec timeout; /* for all of a UE's timers; 0 for their usual values */
    uint32_t workers;
    bool json, merge;
    char junit[PATH_MAX], report[PATH_MAX]; /* may be empty */
};

extern const struct flag_form form_count, /* uint32_t, from 1 */
    form_enb_id,                          /* uint32_t */
    form_rate,                            /* uint32_t */
    form_span,                            /* usec */
    form_imsi,                            /* imsi_t */
    form_mix,                             /* struct load_mix */
    form_shard,                           /* struct load_shard */
    form_failures,                        /* struct load_thresholds */
    form_k, form_op, form_top,            /* struct given_key */
    form_small_count,                     /* uint8_t, from 1 */
    form_aka_algorithm,                   /* struct credentials */
    form_ciphering, form_integrity;       /* uint8_t, with a bit for each algorithm */
