/* mmemu ran */
#include "app/cli/service.h"

static void describe(const struct emulator *emulator)
{
    const struct settings *settings = &emulator->settings;
    const struct endpoint *s1u = &emulator->user_plane.enbs_local;
    char address[IP_LIST_TEXT], transports[TRANSPORTS_TEXT];
    for (size_t i = 0; i < settings->mmes.count; i++)
        printf("  MME    %s, SCTP %s\n",
               ip_list_format(&settings->mmes.items[i].address, &settings->mmes.items[i].secondary,
                              address),
               transports_format(settings->transports, transports));
    printf("  S1-U   %s%s\n", endpoint_format(s1u, address),
           s1u->port == S1U_PORT ? "" : "; port 2152 is taken, so no downlink data will arrive");
    if (settings->tun[0])
        printf("  TUN    %s\n", settings->tun);
}

static enum exit_status ran(const struct options *options, struct operands operands UNUSED)
{
    struct error error;
    if (!links_check_mmes(&options->settings, "ran", &error))
        return command_complain(STATUS_USAGE, "%s", error.text);
    return service_run(&options->settings, 0, describe);
}

const struct command ran_command = {
    .name = "ran",
    .bit = FOR_RAN,
    .usage = "--mme ADDR[:PORT] [FLAGS]",
    .summary = "only the virtual eNBs and UEs, against any MME",
    .description =
        "Serves the /v1/sim routes until SIGINT or SIGTERM. Its eNBs connect to the MME\n"
        "when they are first needed, and broadcast --plmn and the first --tac.",
    .run = ran,
};
