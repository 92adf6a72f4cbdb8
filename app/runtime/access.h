/* The token and the TLS files that the settings name. */
#pragma once

#include "app/runtime/settings.h"
#include "rest/server/access.h"

struct guard {
    struct access access;
    char *certificate, *key; /* PEM, or both NULL */
};

/* Also refuses to be open beyond loopback by mistake. Close it even after a failure. */
bool guard_open(struct guard *guard, const struct settings *settings, struct error *error);
void guard_close(struct guard *guard);

/* From the file, or for "" from MMEMU_TOKEN; empty if there is none. To be freed. NULL if bad. */
char *token_read(const char *path, struct error *error);
