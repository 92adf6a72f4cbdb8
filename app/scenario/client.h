/* An HTTP client of the API, which keeps its connection. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "lib/base/error.h"

struct client;

struct client_options {
    const char *url;
    const char *token;   /* or empty */
    const char *ca_file; /* or empty, for the system's authorities */
    bool any_certificate;

    /* Asked about once a second while a reply is awaited. */
    bool (*gives_up)(void *context);
    void *context;
};

struct answer {
    long status;
    json_t *body;       /* the caller's to release; a string if it is not JSON, and null if empty */
    char location[256]; /* or empty */
};

/* NULL with the reason: the URL is none, or libcurl is not installed. */
struct client *client_open(const struct client_options *options, struct error *error);
void client_close(struct client *client);

/* True whatever the status. False, with no body, if there was no reply. `body` may be NULL. */
bool client_call(struct client *client, const char *method, const char *path, const json_t *body,
                 struct answer *answer, struct error *error);

/* False unless the whole of a reply with the status 200 was written. */
bool client_download(struct client *client, const char *path, FILE *out, struct error *error);
