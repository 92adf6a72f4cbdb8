#include "app/runtime/access.h"

#include <stdlib.h>

#include "app/runtime/files.h"

enum { TOKEN_MAX = 4096, PEM_MAX = 1 << 20 };

/* What editors and `echo` put around it is no part of it. */
static bool trim_token(char *whole, size_t size, const char *source, struct error *error)
{
    static const char space[] = " \t\r\n", mark[] = "\xef\xbb\xbf";
    const char *text = whole, *end = whole + size;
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
    memmove(whole, text, length);
    whole[length] = '\0';
    return true;
}

char *token_read(const char *path, struct error *error)
{
    const char *variable = token_variable();
    size_t size = variable ? strlen(variable) : 0;
    char *text = path[0] ? file_read(path, TOKEN_MAX, &size, error) : strdup(size ? variable : "");
    if (!text && !path[0])
        (void)out_of_memory(error);
    if (!text || (!path[0] && !variable) ||
        trim_token(text, size, path[0] ? path : "MMEMU_TOKEN", error))
        return text;
    free(text);
    return NULL;
}

static bool open_token(struct guard *guard, const struct settings *settings, struct error *error)
{
    bool on_loopback = ip_is_loopback(&settings->http.ip);
    char address[ADDRESS_TEXT], *token = token_read(settings->token_file, error);
    if (!token)
        return false;
    access_init(&guard->access, token, on_loopback);
    free(token);
    return guard->access.has_token || on_loopback || settings->no_auth ||
           refuse(error, ERROR_INVALID,
                  "on %s, anyone who reaches this host could use the API: set a token with "
                  "--token-file or MMEMU_TOKEN, or say --no-auth",
                  endpoint_format(&settings->http, address));
}

static bool open_tls(struct guard *guard, const struct settings *settings, struct error *error)
{
    size_t size;
    if (!settings->tls_cert[0] != !settings->tls_key[0])
        return refuse(error, ERROR_INVALID, "TLS needs both --tls-cert and --tls-key");
    if (!settings->tls_cert[0])
        return true;
    if (!(guard->certificate = file_read(settings->tls_cert, PEM_MAX, &size, error)) ||
        !(guard->key = file_read(settings->tls_key, PEM_MAX, &size, error)))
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
