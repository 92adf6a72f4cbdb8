#include "app/runtime/settings.h"

#include <stdlib.h>

#include "control/trace/journal.h"
#include "lib/sctp/sctp.h"

const char mmemu_version[] = MMEMU_VERSION;

void settings_defaults(struct settings *settings)
{
    static const struct ip loopback = {4, {127, 0, 0, 1}};
    *settings = (struct settings){
        .http = {loopback, HTTP_PORT},
        .s1 = {loopback, S1_SCTP_PORT},
        .transports = TRANSPORT_AUTO,
        .sctp_udp_port = TUNNEL_UDP_PORT,
        .journal_size = JOURNAL_SIZE_DEFAULT,
        .log_level = LEVEL_INFO,
    };
    mme_config_defaults(&settings->config, PROFILE_DEFAULT);
    settings->config.s1u_address = (struct ip){0}; /* wherever S1-U comes to be bound */
}

const char *token_variable(void)
{
    const char *token = getenv("MMEMU_TOKEN");
    return token && *token ? token : NULL;
}
