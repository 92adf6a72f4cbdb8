/* mmemu health */
#include <errno.h>
#include <stdio.h>

#include "app/cli/command.h"
#include "app/runtime/addresses.h"
#include "app/scenario/client.h"
#include "lib/base/text.h"
#include "lib/base/usec.h"

#define PATIENCE SECONDS(3)

static bool is_late(void *deadline)
{
    return time_monotonic() > *(usec *)deadline;
}

static bool read_url(const char *path, char url[URL_TEXT], struct error *error)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return refuse(error, ERROR_UNAVAILABLE, "cannot read %s: %s", path, strerror(errno));
    url[fread(url, 1, URL_TEXT - 1, file)] = '\0';
    url[strcspn(url, "\n")] = '\0';
    fclose(file);
    return true;
}

static bool find_url(const struct options *options, char url[URL_TEXT], struct error *error)
{
    struct endpoint here = endpoint_from_here(options->settings.http);
    char text[ADDRESS_TEXT];
    if (options->run.url[0])
        text_copy(url, URL_TEXT, options->run.url);
    else if (options->settings.url_file[0])
        return read_url(options->settings.url_file, url, error);
    else
        snprintf(url, URL_TEXT, "http://%s", endpoint_format(&here, text));
    return true;
}

/* The probe carries no secret, and a certificate seldom names the address that it is sent to. */
static enum exit_status health(const struct options *options, struct operands operands UNUSED)
{
    char url[URL_TEXT];
    struct error error;
    struct answer answer;
    usec deadline = time_monotonic() + PATIENCE;
    struct client_options probe = {url, "", "", .any_certificate = true, is_late, &deadline};
    struct client *client = find_url(options, url, &error) ? client_open(&probe, &error) : NULL;
    if (!client)
        return command_complain(options->run.url[0] ? STATUS_USAGE : STATUS_FAILED, "%s",
                                error.text);
    bool answered = client_call(client, "GET", "/readyz", NULL, &answer, &error);
    client_close(client);
    json_decref(answer.body);
    if (!answered && is_late(&deadline))
        return command_complain(STATUS_FAILED, "no reply from %s in time", url);
    if (!answered)
        return command_complain(STATUS_FAILED, "%s", error.text);
    if (answer.status != 200)
        return command_complain(STATUS_FAILED, "%s is not ready: status %ld", url, answer.status);
    printf("%s is ready\n", url);
    return STATUS_DONE;
}

const struct command health_command = {
    .name = "health",
    .bit = FOR_HEALTH,
    .usage = "[FLAGS]",
    .summary = "whether a server is ready, for health checks",
    .description =
        "Exits with 0 if 'mmemu serve' or 'mmemu ran' answers /readyz within 3 seconds,\n"
        "and with 1 if not. It needs no token, and accepts any certificate.",
    .run = health,
};
