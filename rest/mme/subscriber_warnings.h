/*
 * What keeps subscribers from attaching. They are taken all the same: the configuration may change,
 * and a test may want just that.
 */
#pragma once

#include <jansson.h>

#include "hss/subscribers.h"
#include "mme/config.h"

/*
 * A sentence for each kind of fault, about the first entry that has it. `present` may hold the
 * entries already. NULL when out of memory.
 */
json_t *subscriber_warnings(const struct subscriber *entries, size_t count,
                            const struct hss *present, const struct mme_config *config);
