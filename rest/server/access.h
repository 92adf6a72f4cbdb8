/* Who may use the API. */
#pragma once

#include <nettle/sha2.h>

#include "rest/server/dispatch.h"

struct access {
    bool has_token;
    uint8_t digest[SHA256_DIGEST_SIZE]; /* of the token, so that not even its length shows */
    bool on_loopback;
};

/* `token` is "" for none. */
void access_init(struct access *access, const char *token, bool on_loopback);

/* For http_options.check_access, with a struct access as its context. */
unsigned access_check(void *context, const struct request_input *input, struct error *error);

/* Whether the HTTP server can use this certificate chain and its key, both in PEM. */
bool access_check_tls(const char *certificate, const char *key, struct error *error);
