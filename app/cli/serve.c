/* mmemu serve */
#include "app/cli/service.h"

static void describe_s1u(const struct emulator *emulator, const struct endpoint *s1)
{
    const struct user_plane *plane = &emulator->user_plane;
    const struct ip *advertised = &emulator->settings.config.s1u_address;
    char text[ADDRESS_TEXT];
    printf("  S1-U   %s", endpoint_format(&plane->gateway_local, text));
    if (plane->moved)
        printf(", as the default address is taken");
    if (plane->gateway_local.port != S1U_PORT)
        printf(", which only its own eNBs know: others send to port 2152");
    if (!ip_equal(advertised, &plane->gateway_local.ip))
        printf(", advertised as %s", ip_format(advertised, text));
    if (ip_is_loopback(advertised) && !ip_is_loopback(&s1->ip))
        printf("; set --gtpu for eNBs on other hosts");
    printf("\n");
    if (plane->has_tun)
        printf("  TUN    %s\n", emulator->settings.tun);
}

static void describe(const struct emulator *emulator)
{
    const struct listener_options *s1 = listener_bound(emulator->links.listener);
    char address[IP_LIST_TEXT], transports[TRANSPORTS_TEXT], plmns[PLMNS_TEXT];
    printf("  S1AP   %s, SCTP %s", ip_list_format(&s1->local, &s1->secondary, address),
           transports_format(s1->transports, transports));
    if (s1->udp_port)
        printf(" (UDP port %u)", s1->udp_port);
    printf(", PLMN %s\n", plmns_format(&emulator->settings.config.plmns, plmns));
    if (s1->transports & TRANSPORT_KERNEL)
        service_describe_limit(DESCRIPTORS_SCTP, emulator->settings.config.limits.max_enbs);
    describe_s1u(emulator, &s1->local);
    if (emulator->settings.db[0])
        printf("  store  %s\n", emulator->settings.db);
}

/* Opens no socket and no store, so that it can run beside the server that has them. */
static enum exit_status check(const struct settings *settings)
{
    struct provisioning provisioning = {0};
    struct guard guard;
    struct error error;
    bool sound =
        guard_open(&guard, settings, &error) && provisioning_read(&provisioning, settings, &error);
    json_t *warnings = sound ? provisioning_warnings(&provisioning, settings) : NULL;
    for (size_t i = 0; i < json_array_size(warnings); i++)
        command_complain(STATUS_DONE, "warning: %s",
                         json_string_value(json_array_get(warnings, i)));
    json_decref(warnings);
    if (sound)
        printf("The settings are valid. Subscriber entries given: %zu\n", provisioning.given.count);
    provisioning_close(&provisioning);
    guard_close(&guard);
    return sound ? STATUS_DONE : command_complain(STATUS_USAGE, "%s", error.text);
}

static enum exit_status serve(const struct options *options, struct operands operands UNUSED)
{
    return options->check ? check(&options->settings)
                          : service_run(&options->settings, WITH_MME, describe);
}

const struct command serve_command = {
    .name = "serve",
    .bit = FOR_SERVE,
    .usage = "[FLAGS]",
    .summary = "the MME, its API, and virtual eNBs and UEs on demand",
    .description =
        "Runs the MME and its API until SIGINT or SIGTERM. It needs no configuration and\n"
        "no root. Port 0 picks a free port, or for --gtpu a free loopback address.",
    .run = serve,
};
