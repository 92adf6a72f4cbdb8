#include "app/cli/service.h"

#include <errno.h>

#include "app/runtime/addresses.h"
#include "rest/server/limits.h"

static const char *scheme_of(const struct emulator *emulator)
{
    return emulator->api.guard.key ? "https" : "http";
}

void service_describe_limit(enum descriptor_user user, unsigned wanted)
{
    struct error error;
    if (descriptors_allowed(user) >= wanted)
        return;
    descriptors_refuse(&error, user);
    printf("         %s\n", error.text);
}

/* "Ready" is printed last, since tools that start the server wait for it. */
static void announce(const struct emulator *emulator, void (*describe)(const struct emulator *))
{
    char text[ADDRESS_TEXT];
    struct endpoint http = http_local(emulator->api.http), here = endpoint_from_here(http);
    printf("mmemu %s\n", mmemu_version);
    const char *scheme = scheme_of(emulator);
    bool has_token = emulator->api.guard.access.has_token;
    printf("  API    %s://%s%s\n", scheme, endpoint_format(&http, text),
           has_token ? ", with a token" : "");
    service_describe_limit(DESCRIPTORS_API, CONNECTIONS_MAX);
    describe(emulator);
    if (emulator->settings.pcap[0])
        printf("  pcap   %s\n", emulator->settings.pcap);
    printf("Ready. To attach a virtual UE:\n"
           "  curl %s%s-X POST %s://%s/v1/sim/ues/001010000000001/attach\n",
           here.ip.size == 16 ? "-g " : "",
           has_token ? "-H \"Authorization: Bearer $MMEMU_TOKEN\" " : "", scheme,
           endpoint_format(&here, text));
    fflush(stdout);
}

static bool leave_url(const struct emulator *emulator, struct error *error)
{
    const char *path = emulator->settings.url_file;
    struct endpoint here = endpoint_from_here(http_local(emulator->api.http));
    char text[ADDRESS_TEXT];
    if (!*path)
        return true;
    FILE *file = fopen(path, "we");
    if (file)
        fprintf(file, "%s://%s\n", scheme_of(emulator), endpoint_format(&here, text));
    return (file && fclose(file) == 0) ||
           refuse(error, ERROR_INVALID, "--url-file: cannot write %s: %s", path, strerror(errno));
}

enum exit_status service_run(const struct settings *settings, unsigned parts,
                             void (*describe)(const struct emulator *emulator))
{
    struct error error;
    struct emulator *emulator = emulator_open(settings, parts | WITH_API, &error);
    if (!emulator)
        return command_complain(STATUS_USAGE, "%s", error.text);
    if (!leave_url(emulator, &error)) {
        emulator_close(emulator);
        return command_complain(STATUS_USAGE, "%s", error.text);
    }
    announce(emulator, describe);
    loop_run(&emulator->loop);
    return emulator_close(emulator) ? STATUS_DONE : STATUS_FAILED;
}
