/*
 * libcurl is loaded here, not linked: it brings some thirty libraries, which would cost every start
 * of the program time and memory.
 */
#include "app/scenario/client.h"

#define CURL_DISABLE_TYPECHECK
#include <curl/curl.h>
#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/base/address.h"
#include "lib/base/text.h"
#include "lib/base/url.h"
#include "lib/base/usec.h"

enum { CONNECT_SECONDS = 10, SILENT_SECONDS = 600, REPLY_MAX = 64 << 20 };

/* clang-format off */
#define FUNCTIONS(X) \
    X(easy_init) X(easy_setopt) X(easy_perform) X(easy_getinfo) X(easy_cleanup) X(easy_strerror) \
    X(slist_append) X(slist_free_all)
/* clang-format on */

struct client {
    struct client_options options;
    CURL *handle;
    struct curl_slist *headers;
    usec sent_at;
    char problem[CURL_ERROR_SIZE];
#define X(name) __typeof__(&curl_##name) name; /* NOLINT(bugprone-macro-parentheses) */
    FUNCTIONS(X)
#undef X
};

#define SET(client, option, value) (client)->easy_setopt((client)->handle, CURLOPT_##option, value)

static bool load_library(struct client *client, struct error *error)
{
    void *library = dlopen("libcurl.so.4", RTLD_NOW);
    library = library ? library : dlopen("libcurl-gnutls.so.4", RTLD_NOW);
    bool found = library;
#define X(name) found = found && (*(void **)&client->name = dlsym(library, "curl_" #name));
    FUNCTIONS(X)
#undef X
    return found ||
           refuse(error, ERROR_UNAVAILABLE, "scenarios need libcurl (libcurl4): %s", dlerror());
}

static bool is_loopback(const char *url)
{
    const char *authority = strstr(url, "://") + strlen("://");
    char host[256];
    struct endpoint endpoint;
    text_copy(host, MIN(strcspn(authority, "/") + 1, sizeof host), authority);
    if (endpoint_parse(host, 0, &endpoint))
        return ip_is_loopback(&endpoint.ip) || ip_is_unspecified(&endpoint.ip);
    host[strcspn(host, ":")] = '\0';
    return strcasecmp(host, "localhost") == 0;
}

/* A quick request is seen through, so that its caller learns what it has created. */
static int progress(void *context, curl_off_t a UNUSED, curl_off_t b UNUSED, curl_off_t c UNUSED,
                    curl_off_t d UNUSED)
{
    const struct client *client = context;
    return time_monotonic() - client->sent_at > SECONDS(1) &&
           client->options.gives_up(client->options.context);
}

static bool add_header(struct client *client, const char *name, const char *value)
{
    char *line;
    if (asprintf(&line, "%s%s", name, value) < 0)
        return false;
    struct curl_slist *longer = client->slist_append(client->headers, line);
    free(line);
    client->headers = longer ? longer : client->headers;
    return longer;
}

static bool set_up(struct client *client, struct error *error)
{
    const struct client_options *options = &client->options;
    if (!(client->handle = client->easy_init()) ||
        !add_header(client, "Content-Type: ", "application/json") ||
        !add_header(client, "Expect:", "") ||
        (*options->token && !add_header(client, "Authorization: Bearer ", options->token)))
        return out_of_memory(error);
    SET(client, HTTPHEADER, client->headers);
    SET(client, ERRORBUFFER, client->problem);
    SET(client, CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    SET(client, LOW_SPEED_LIMIT, 1L);
    SET(client, MAXFILESIZE, (long)REPLY_MAX);
    SET(client, NOPROGRESS, 0L);
    SET(client, XFERINFOFUNCTION, progress);
    SET(client, XFERINFODATA, client);
    if (is_loopback(options->url))
        SET(client, PROXY, "");
    if (*options->ca_file)
        SET(client, CAINFO, options->ca_file);
    if (options->any_certificate) {
        SET(client, SSL_VERIFYPEER, 0L);
        SET(client, SSL_VERIFYHOST, 0L);
    }
    return true;
}

struct client *client_open(const struct client_options *options, struct error *error)
{
    if (strncmp(options->url, "http://", 7) != 0 && strncmp(options->url, "https://", 8) != 0) {
        refuse(error, ERROR_INVALID, "the URL must be like http://127.0.0.1:8080, not '%.100s'",
               options->url);
        return NULL;
    }
    struct client *client = calloc(1, sizeof *client);
    if (!client) {
        (void)out_of_memory(error);
        return NULL;
    }
    client->options = *options;
    if (load_library(client, error) && set_up(client, error))
        return client;
    client_close(client);
    return NULL;
}

void client_close(struct client *client)
{
    if (client && client->handle) {
        client->easy_cleanup(client->handle);
        client->slist_free_all(client->headers);
    }
    free(client);
}

static size_t take_header(char *line, size_t unit UNUSED, size_t size, void *context)
{
    static const char name[] = "Location: ";
    struct answer *answer = context;
    size_t skip = strlen(name);
    if (size > skip && size - skip < sizeof answer->location && !strncasecmp(line, name, skip)) {
        memcpy(answer->location, line + skip, size - skip);
        answer->location[size - skip] = '\0';
        answer->location[strcspn(answer->location, "\r\n")] = '\0';
    }
    return size;
}

/* The server is silent for as long as the request's own `timeout` tells it to wait. */
static long silent_seconds(const char *path)
{
    static const char key[] = "timeout=";
    char text[128];
    usec timeout = 0;
    for (const char *at = strchr(path, '?'); at; at = strchr(at + 1, '&')) {
        if (strncmp(at + 1, key, strlen(key)) != 0)
            continue;
        const char *value = at + 1 + strlen(key);
        if (url_decode(value, strcspn(value, "&"), text, sizeof text))
            duration_parse(text, &timeout);
    }
    /* libcurl counts milliseconds in an int, and takes 0 for no limit. */
    usec seconds = timeout / SECONDS(1) + SILENT_SECONDS;
    return seconds < INT_MAX / 1000 ? (long)seconds : 0;
}

static bool perform(struct client *client, const char *method, const char *path, const char *body,
                    FILE *out, struct answer *answer, struct error *error)
{
    const char *base = client->options.url;
    int size = (int)strlen(base);
    char *url;
    if (asprintf(&url, "%.*s%s", size - (base[size - 1] == '/'), base, path) < 0)
        return out_of_memory(error);
    SET(client, URL, url);
    free(url);
    if (strcmp(method, "GET") == 0)
        SET(client, HTTPGET, 1L);
    else
        SET(client, POSTFIELDS, body ? body : "");
    SET(client, CUSTOMREQUEST, method);
    SET(client, LOW_SPEED_TIME, silent_seconds(path));
    SET(client, WRITEDATA, out);
    SET(client, HEADERFUNCTION, take_header);
    SET(client, HEADERDATA, answer);
    client->problem[0] = '\0';
    client->sent_at = time_monotonic();
    CURLcode code = client->easy_perform(client->handle);
    client->easy_getinfo(client->handle, CURLINFO_RESPONSE_CODE, &answer->status);
    if (code == CURLE_ABORTED_BY_CALLBACK)
        return refuse(error, ERROR_UNAVAILABLE, "interrupted");
    return code == CURLE_OK ||
           refuse(error, ERROR_UNAVAILABLE, "no reply from %s: %s", base,
                  client->problem[0] ? client->problem : client->easy_strerror(code));
}

static json_t *body_of(const char *text, size_t size)
{
    json_t *json = size ? json_loadb(text, size, JSON_DECODE_ANY, NULL) : NULL;
    json = json || !size ? json : json_stringn(text, size);
    return json ? json : json_null();
}

bool client_call(struct client *client, const char *method, const char *path, const json_t *body,
                 struct answer *answer, struct error *error)
{
    *answer = (struct answer){0};
    char *request = body ? json_dumps(body, JSON_COMPACT | JSON_ENCODE_ANY) : NULL, *reply = NULL;
    size_t size = 0;
    FILE *out = !body || request ? open_memstream(&reply, &size) : NULL;
    bool done =
        out ? perform(client, method, path, request, out, answer, error) : out_of_memory(error);
    if (out && fclose(out) != 0)
        done = out_of_memory(error);
    if (done)
        answer->body = body_of(reply, size);
    free(request);
    free(reply);
    return done;
}

bool client_download(struct client *client, const char *path, FILE *out, struct error *error)
{
    struct answer answer = {0};
    return perform(client, "GET", path, NULL, out, &answer, error) &&
           (answer.status == 200 ||
            refuse(error, ERROR_UNAVAILABLE, "GET %s gave %ld", path, answer.status));
}
