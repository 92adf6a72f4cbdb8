#include "cli/access.h"

#include <stdlib.h>

#include "cli/files.h"

enum { TOKEN_MOST = 4096, PEM_MOST = 1 << 20 };

/* What editors and `echo` put around it is no part of it. */
static bool take_token(struct guard *guard, char *text, size_t size, const char *source,
                       bool on_loopback, struct error *error)
{
    static const char space[] = " \t\r\n", mark[] = "\xef\xbb\xbf";
    const char *end = text + size;
    text += strncmp(text, mark, strlen(mark)) == 0 ? strlen(mark) : 0;
    text += strspn(text, space);
    size_t length = 0;
    while (text[length] > ' ' && text[length] <= '~')
        length++;
    if (!length || text + length + strspn(text + length, space) != end)
        return refuse(error, ERROR_INVALID,
                      "%s must hold one token of visible ASCII characters, such as the output of "
                      "'openssl rand -hex 16'",
                      source);
    text[length] = '\0';
    access_init(&guard->access, text, on_loopback);
    return true;
}

static bool open_token(struct guard *guard, const struct settings *settings, struct error *error)
{
    const char *path = settings->token_file, *variable = token_variable();
    bool on_loopback = ip_is_loopback(&settings->http.ip);
    char address[ADDRESS_TEXT];
    if (!path[0] && !variable) {
        access_init(&guard->access, "", on_loopback);
        return on_loopback || settings->no_auth ||
               refuse(error, ERROR_INVALID,
                      "on %s, anyone who reaches this host could use the API: set a token with "
                      "--token-file or MMEMU_TOKEN, or say --no-auth",
                      endpoint_format(&settings->http, address));
    }
    size_t size = variable ? strlen(variable) : 0;
    char *text = path[0] ? file_read(path, TOKEN_MOST, &size, error) : strdup(variable);
    bool taken =
        text ? take_token(guard, text, size, path[0] ? path : "MMEMU_TOKEN", on_loopback, error)
             : !path[0] && out_of_memory(error);
    free(text);
    return taken;
}

static bool open_tls(struct guard *guard, const struct settings *settings, struct error *error)
{
    size_t size;
    if (!settings->tls_cert[0] != !settings->tls_key[0])
        return refuse(error, ERROR_INVALID, "TLS needs both --tls-cert and --tls-key");
    if (!settings->tls_cert[0])
        return true;
    if (!(guard->certificate = file_read(settings->tls_cert, PEM_MOST, &size, error)) ||
        !(guard->key = file_read(settings->tls_key, PEM_MOST, &size, error)))
        return false;
    return access_check_tls(guard->certificate, guard->key, error) ||
           refuse(error, error->kind, "%s and %s: %s", settings->tls_cert, settings->tls_key,
                  error->text);
}

bool guard_open(struct guard *guard, const struct settings *settings, struct error *error)
{
    *guard = (struct guard){0};
    return open_token(guard, settings, error) && open_tls(guard, settings, error);
}

void guard_close(struct guard *guard)
{
    free(guard->certificate);
    free(guard->key);
    *guard = (struct guard){0};
}
