/* All that a user sets at start-up. A plain value: defaults, then a file, variables and flags. */
#pragma once

#include <limits.h>
#include <net/if.h>

#include "base/address.h"
#include "mme/config.h"
#include "trace/log.h"

enum { HTTP_PORT = 8080, S1U_PORT = 2152 };

struct settings {
    struct endpoint http, s1;
    struct endpoint mme; /* what virtual eNBs connect to when there is no MME in the process */
    unsigned transports; /* enum transport */
    uint16_t sctp_udp_port;

    struct endpoint gtpu; /* none for the default address, or a free one if that is taken */
    char tun[IF_NAMESIZE];

    char pcap[PATH_MAX];
    bool pcap_user_plane;
    size_t journal_size;
    enum level log_level;
    enum log_format log_format;

    bool has_seed;
    uint64_t seed;

    bool nas; /* of `decode` */

    struct mme_config config; /* its s1u_address is --gtpu-advertise */
};

void settings_defaults(struct settings *settings);
