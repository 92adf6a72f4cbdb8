/* What a user sets for an emulator. A plain value: defaults, then a file, variables and flags. */
#pragma once

#include <limits.h>
#include <net/if.h>

#include "control/trace/log.h"
#include "lib/sctp/ip_list.h"
#include "mme/config.h"
#include "sim/contexts.h"

enum { HTTP_PORT = 8080, S1U_PORT = 2152 };

struct mme_pool {
    size_t count;
    struct pool_member {
        struct endpoint address;
        struct ip_list secondary; /* the further addresses of a multi-homed MME */
        uint16_t udp_port;        /* 0 for `sctp_udp_port` */
    } items[SIM_MMES_MAX];
};

struct document;

struct settings {
    struct endpoint http, s1;
    struct ip_list s1_secondary; /* further addresses, for multi-homing */
    char url_file[PATH_MAX];
    struct mme_pool mmes; /* what virtual eNBs connect to when there is no MME in the process */
    unsigned transports;  /* enum transport */
    uint16_t sctp_udp_port;
    struct ip_list sctp_sources; /* of the virtual eNBs; none to let the routes decide */

    struct endpoint gtpu; /* none for the default address, or a free one if that is taken */
    char tun[IF_NAMESIZE];

    char subscribers[PATH_MAX], db[PATH_MAX];
    const struct document *listed_subscribers; /* a configuration that has them, or NULL */
    bool no_test_subscribers;

    char token_file[PATH_MAX], tls_cert[PATH_MAX], tls_key[PATH_MAX];
    bool no_auth;
    unsigned idle_seconds; /* 0 for the default */

    char pcap[PATH_MAX];
    bool pcap_user_plane;
    size_t journal_size;
    enum level log_level;
    enum log_format log_format;

    bool has_seed;
    uint64_t seed;

    struct mme_config config; /* its s1u_address is --gtpu-advertise */
};

extern const char mmemu_version[];

void settings_defaults(struct settings *settings);

/* MMEMU_TOKEN, or NULL. It has no flag, since anyone can read a command line. */
const char *token_variable(void);
