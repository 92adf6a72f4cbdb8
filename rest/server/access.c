#include "rest/server/access.h"

#include <microhttpd.h>
#include <nettle/memops.h>
#include <strings.h>

#include "lib/base/address.h"

static void digest_of(const char *token, uint8_t digest[SHA256_DIGEST_SIZE])
{
    struct sha256_ctx hash;
    sha256_init(&hash);
    sha256_update(&hash, strlen(token), (const uint8_t *)token);
    sha256_digest(&hash, SHA256_DIGEST_SIZE, digest);
}

void access_init(struct access *access, const char *token, bool on_loopback)
{
    *access = (struct access){.has_token = token[0], .on_loopback = on_loopback};
    digest_of(token, access->digest);
}

static const char *header_of(const struct request_input *input, const char *name)
{
    return input->header ? input->header(input->owner, name) : NULL;
}

/* Probes, and the console's files, since the page has to load before it can ask for the token. */
static bool is_public(const struct request_input *input)
{
    static const char *const paths[] = {"/", "/healthz", "/readyz", "/favicon.ico"};
    size_t length = strcspn(input->target, "?");
    if (strcmp(input->method, "GET") != 0 && strcmp(input->method, "HEAD") != 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (strlen(paths[i]) == length && memcmp(input->target, paths[i], length) == 0)
            return true;
    return strncmp(input->target, "/console/", strlen("/console/")) == 0;
}

/* A page whose own name has been made to resolve to 127.0.0.1 still sends that name. */
static bool names_loopback(const char *host)
{
    static const char local[] = "localhost";
    struct endpoint endpoint;
    size_t length = strcspn(host, ":"), tail = strlen(local);
    if (endpoint_parse(host, 0, &endpoint))
        return ip_is_loopback(&endpoint.ip);
    length -= length && host[length - 1] == '.';
    return length >= tail && strncasecmp(host + length - tail, local, tail) == 0 &&
           (length == tail || host[length - tail - 1] == '.');
}

/* The scheme is left aside, because a proxy in front may have ended TLS. */
static bool is_from_another_origin(const struct request_input *input, const char *host)
{
    const char *origin = header_of(input, "Origin"), *site = header_of(input, "Sec-Fetch-Site");
    const char *authority = origin ? strstr(origin, "://") : NULL;
    if (origin)
        return !authority || !host || strcasecmp(authority + 3, host) != 0;
    return site && strcmp(site, "same-origin") != 0 && strcmp(site, "none") != 0 &&
           !is_public(input);
}

/* RFC 6750 2.1 */
static bool has_the_token(const struct access *access, const char *authorization)
{
    static const char scheme[] = "Bearer ";
    uint8_t digest[SHA256_DIGEST_SIZE];
    if (strncasecmp(authorization, scheme, strlen(scheme)) != 0)
        return false;
    const char *token = authorization + strlen(scheme);
    digest_of(token + strspn(token, " "), digest);
    return memeql_sec(digest, access->digest, sizeof digest);
}

static unsigned deny(unsigned status, const char *why, struct error *error)
{
    refuse(error, ERROR_INVALID, "%s", why);
    return status;
}

unsigned access_check(void *context, const struct request_input *input, struct error *error)
{
    const struct access *access = context;
    const char *host = header_of(input, "Host"), *authorization = header_of(input, "Authorization");
    if (is_from_another_origin(input, host))
        return deny(403, "pages of another web origin may not use this API", error);
    if (!access->has_token && access->on_loopback && host && !names_loopback(host))
        return deny(403,
                    "without a token, the Host header has to be localhost or a loopback address: "
                    "use that, or start the server with --token-file",
                    error);
    if (!access->has_token || is_public(input))
        return 0;
    if (!authorization)
        return deny(401, "send the server's token, as \"Authorization: Bearer TOKEN\"", error);
    return has_the_token(access, authorization)
               ? 0
               : deny(401, "that is not the server's bearer token", error);
}

static enum MHD_Result serve_nobody(void *context UNUSED, struct MHD_Connection *connection UNUSED,
                                    const char *path UNUSED, const char *method UNUSED,
                                    const char *version UNUSED, const char *data UNUSED,
                                    size_t *size UNUSED, void **state UNUSED)
{
    return MHD_NO;
}

bool access_check_tls(const char *certificate, const char *key, struct error *error)
{
    if (MHD_is_feature_supported(MHD_FEATURE_TLS) != MHD_YES)
        return refuse(error, ERROR_UNAVAILABLE, "this libmicrohttpd was built without TLS");
    struct MHD_Daemon *daemon = MHD_start_daemon(
        MHD_USE_TLS | MHD_USE_NO_LISTEN_SOCKET, 0, NULL, NULL, serve_nobody, NULL,
        MHD_OPTION_HTTPS_MEM_CERT, certificate, MHD_OPTION_HTTPS_MEM_KEY, key, MHD_OPTION_END);
    if (!daemon)
        return refuse(error, ERROR_INVALID,
                      "give a certificate and its own key, both in PEM, with no passphrase");
    MHD_stop_daemon(daemon);
    return true;
}
