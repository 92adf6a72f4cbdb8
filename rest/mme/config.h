/* The MME's configuration as JSON, for the API and for configuration files. */
#pragma once

#include <jansson.h>

#include "mme/config.h"

/* Without passwords. NULL when out of memory. */
json_t *config_to_json(const struct mme_config *config);

/*
 * Applies a JSON merge patch (RFC 7396) and checks the result. A null restores the default, and a
 * "profile" starts from that profile's defaults, keeping identities and limits. With `text`, any
 * scalar may be a string. False, with no change, for bad input.
 */
bool config_from_json(json_t *patch, bool text, struct mme_config *config, struct error *error);

/* Checks each value alone. Whether they go together depends on the configuration that is patched.
 */
bool config_check_json(json_t *patch, struct error *error);
