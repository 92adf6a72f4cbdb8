/* The UEs of `mmemu load --subscribers`. */
#pragma once

#include "app/runtime/subscribers.h"
#include "sim/load/plan.h"

/* A zeroed one has none. */
struct load_subscribers {
    struct provisioning file;
    imsi_t *imsis;
};

/* Gives the plan the file's IMSIs in order: from its `imsi` on, and `ues` of them unless that is 0.
 */
bool load_subscribers_read(struct load_subscribers *subscribers, const struct settings *settings,
                           struct load_plan *plan, struct error *error);

/* Puts them where a load looks for its UEs' keys. */
bool load_subscribers_put(const struct load_subscribers *subscribers, struct hss *hss,
                          struct error *error);

void load_subscribers_free(struct load_subscribers *subscribers);
