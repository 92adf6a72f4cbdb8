/* Where the HSS's subscribers come from: built in, then the user's file, then the store. */
#pragma once

#include "app/runtime/settings.h"
#include "control/control.h"
#include "hss/import/batch.h"

struct provisioning {
    const struct settings *settings;
    struct hss *hss;
    struct control *control; /* for notices */
    struct batch given;      /* by --subscribers or the configuration; kept for a reset */
    struct store *store;
    json_t *ignored_columns; /* or NULL */
};

/* Reads what the settings give, and leaves the store alone. Close it even after a failure. */
bool provisioning_read(struct provisioning *provisioning, const struct settings *settings,
                       struct error *error);
void provisioning_close(struct provisioning *provisioning);

/* Once they are read: what keeps them from attaching, as a list of sentences. It may be NULL. */
json_t *provisioning_warnings(const struct provisioning *provisioning,
                              const struct settings *settings);

/* Gives a new HSS all of its subscribers. */
bool provisioning_open(struct provisioning *provisioning, const struct settings *settings,
                       struct hss *hss, struct control *control, struct error *error);

/* Puts up to `max` of the built-in and given ones, from `*cursor` on, which starts at 0. */
bool provisioning_restore(struct provisioning *provisioning, uint32_t *cursor, size_t max,
                          struct error *error);
