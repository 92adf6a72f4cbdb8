/* Fuzz targets. Each takes any octets, and makes its own first inputs. See docs/testing.md. */
#pragma once

#include <jansson.h>

#include "tests/simulation/world.h"

struct target {
    const char *name;
    void (*run)(struct bytes input);
    void (*make_seeds)(void); /* calls `sow` */
};

extern const struct target s1ap_target, nas_target, sms_target, gtpu_target, sctp_target,
    csv_target, xlsx_target, json_lines_target, config_target, scenario_target, rest_target,
    mme_target, secured_mme_target, ran_target, at_target, warning_target;

/* NULL after the last. */
const struct target *target_at(size_t index);

/* Calls `take` for each of the target's seeds. */
void harvest(const struct target *target, void (*take)(struct bytes seed));

/* For make_seeds: `head`, then `rest`. */
void sow(struct bytes head, struct bytes rest);
void sow_json(struct bytes head, json_t *json); /* takes the JSON, which may be NULL */

/* Calls `take` for each file that fits a pattern below the source folder. Returns how many. */
size_t each_file(const char *pattern, void (*take)(struct bytes contents));

#define OCTETS(...) BYTES_OF(((const uint8_t[]){__VA_ARGS__}))
#define NO_HEAD ((struct bytes){0})

static inline void sow_as_it_is(struct bytes contents)
{
    sow(NO_HEAD, contents);
}

/*
 * Calls `take` with S1AP PDUs or plain NAS messages: some of each type that our two sides send to
 * each other, and others' from ../shared (or $MMEMU_SHARED) where that is present.
 */
void each_sample(enum event_type layer,
                 void (*take)(enum direction direction, struct bytes octets));

/* A name under which the octets can be opened, until the next call. */
const char *as_file(struct bytes contents);

/* A world with this many UEs, all attached; the first has a second PDN and a dedicated bearer. */
struct world *attached_world(unsigned ue_count);
