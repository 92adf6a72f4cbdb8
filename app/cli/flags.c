#include "app/cli/flags.h"

#include <ctype.h>
#include <stdlib.h>

#include "app/cli/config_flags.h"
#include "app/cli/flag_values.h"
#include "lib/sctp/sctp.h"

#define SETS(member, form)                                                                         \
    &form_##form, offsetof(struct options, member), sizeof(((struct options *)0)->member)

enum { FOR_SERVERS = FOR_SERVE | FOR_RAN, FOR_SIGNALLING = FOR_SERVERS | FOR_DEMO | FOR_LOAD };

static const struct flag flags[] = {
    {"url", "URL", FOR_RUN | FOR_HEALTH, SETS(run.url, text), .help = "the API of a running MME"},
    {"ran-url", "URL", FOR_RUN, SETS(run.ran_url, text),
     .help = "the API of a separate 'mmemu ran'; implies --real-time"},
    {"token-file", "FILE", FOR_RUN, SETS(run.token_file, text),
     .help = "its bearer token, or else MMEMU_TOKEN"},
    {"ca-file", "FILE", FOR_RUN, SETS(run.ca_file, text),
     .help = "the certificate to trust for https"},
    {"imsi", "IMSI", FOR_RUN, SETS(run.imsi, text), .help = "run on this real UE"},
    {"device", "FILE", FOR_RUN, SETS(run.device, text),
     .help = "run on the real UE that this file describes"},
    {"enb", "ID", FOR_RUN, SETS(run.enb, text),
     .help = "judge this real eNB; 'auto' is the UE's, or the only one"},
    {"operator", "COMMAND", FOR_RUN, SETS(run.operator_command, text),
     .help = "does to it what $MMEMU_ACTION says, in place of a prompt"},
    {"real-time", NULL, FOR_RUN, SETS(run.real_time, switch),
     .help = "never advance the MME's clock"},
    {"junit", "FILE", FOR_RUN, SETS(run.junit, text), .help = "write the verdicts as JUnit XML"},
    {"report", "DIR", FOR_RUN, SETS(run.report, text),
     .help = "write verdicts, ladders and captures to DIR/index.html"},
    {"tag", "TAG", FOR_RUN, SETS(run.tags, word_list),
     .help = "only the scenarios that have this tag; again for any of several"},
    {"exclude", "NAME", FOR_RUN, SETS(run.excluded, word_list),
     .help = "leave out this scenario or folder; again for more"},
    {"list", NULL, FOR_RUN, SETS(run.list, switch),
     .help = "check and name the scenarios, and run none"},
    {"mme", "ADDR[:PORT]", FOR_RAN | FOR_LOAD, SETS(settings.mmes, mme_pool),
     "the MME (port 36412); again for a pool; A+B if multi-homed; /N its UDP port",
     .port = S1_SCTP_PORT},
    {"ues", "N", FOR_LOAD, SETS(load.plan.ues, count), .help = "how many UEs (1000)"},
    {"imsi", "IMSI", FOR_LOAD, SETS(load.plan.imsi, imsi),
     .help = "the first of them (001010000000001)"},
    {"enbs", "N", FOR_LOAD, SETS(load.plan.enbs, count),
     .help = "how many eNBs (1; for handover 2)"},
    {"first-enb", "ID", FOR_LOAD, SETS(load.plan.first_enb, enb_id),
     .help = "the id of the first of them (1001)"},
    {"shard", "I/N", FOR_LOAD, SETS(load.plan.shard, shard),
     .help = "take part I, from 0, of the UEs, on eNBs of its own"},
    {"flow", "FLOW", FOR_LOAD, SETS(load.plan.mix, mix),
     .help = "or a mix such as attach-detach=3,tau=1 (attach)"},
    {"s1-handover", NULL, FOR_LOAD, SETS(load.plan.s1_handover, switch),
     .help = "hand over through the MME, not by X2"},
    {"switch-off", NULL, FOR_LOAD, SETS(load.plan.switch_off, switch),
     .help = "detach by switching off"},
    {"rate", "N", FOR_LOAD, SETS(load.plan.rate, rate),
     .help = "flows a second (as fast as the window allows)"},
    {"ramp", "TIME", FOR_LOAD, SETS(load.plan.ramp, span),
     .help = "in which the rate rises from nothing"},
    {"window", "N", FOR_LOAD, SETS(load.plan.window, count),
     .help = "flows under way at most (512; at a rate 50000)"},
    {"rounds", "N", FOR_LOAD, SETS(load.plan.rounds, count),
     .help = "flows of each UE (1; with a duration, any)"},
    {"duration", "TIME", FOR_LOAD, SETS(load.plan.duration, span),
     .help = "after which no flow starts"},
    {"hold", "TIME", FOR_LOAD, SETS(load.plan.hold, span),
     .help = "a pause between the procedures of a UE"},
    {"timeout", "TIME", FOR_LOAD, SETS(load.timeout, span),
     .help = "each wait of a UE (its timers of TS 24.301)"},
    {"patience", "TIME", FOR_LOAD, SETS(load.plan.patience, span),
     .help = "give up on an MME that is silent this long (30s)"},
    {"max-failures", "N[%]", FOR_LOAD, SETS(load.plan.thresholds, failures),
     .help = "threshold for failed procedures (0)"},
    {"max-p99", "TIME", FOR_LOAD, SETS(load.plan.thresholds.max_p99, span),
     .help = "threshold for each procedure's p99"},
    {"min-rate", "N", FOR_LOAD, SETS(load.plan.thresholds.min_rate, rate),
     .help = "threshold for successful flows a second"},
    {"json", NULL, FOR_LOAD, SETS(load.json, switch), .help = "report as JSON"},
    {"junit", "FILE", FOR_LOAD, SETS(load.junit, text), .has_no_variable = true,
     .help = "also write each threshold's verdict as JUnit XML"},
    {"report", "FILE", FOR_LOAD, SETS(load.report, text), .has_no_variable = true,
     .help = "also write an HTML page with charts"},
    {"workers", "N", FOR_LOAD, SETS(load.workers, count),
     .help = "processes that share the load (1)"},
    {"merge", NULL, FOR_LOAD, SETS(load.merge, switch),
     .help = "run nothing, and merge the JSON reports in the files that follow"},
    {"subscribers", "FILE", FOR_LOAD, SETS(settings.subscribers, text), .has_no_variable = true,
     .help = "the UEs, each with its own keys"},
    {"algorithm", "NAME", FOR_LOAD, SETS(load.plan.ue.credentials, aka_algorithm),
     .help = "milenage, xor or tuak (milenage)"},
    {"k", "HEX", FOR_LOAD, SETS(load.keys.k, k), .help = "every UE's K (the public test key)"},
    {"opc", "HEX", FOR_LOAD, SETS(load.keys.opc, op),
     .help = "every UE's OPc (the public test key)"},
    {"op", "HEX", FOR_LOAD, SETS(load.keys.op, op), .help = "OP, in place of OPc"},
    {"topc", "HEX", FOR_LOAD, SETS(load.keys.topc, top), .help = "every UE's TOPc, for TUAK"},
    {"top", "HEX", FOR_LOAD, SETS(load.keys.top, top), .help = "TOP, in place of TOPc"},
    {"res-bits", "N", FOR_LOAD, SETS(load.keys.res_bits, small_count),
     .help = "of TUAK's RES: 32, 64 or 128 (64)"},
    {"keccak-iterations", "N", FOR_LOAD, SETS(load.keys.keccak_iterations, small_count),
     .help = "of TUAK (1)"},
    {"ciphering", "LIST", FOR_LOAD, SETS(load.plan.ue.eea, ciphering),
     .help = "what UEs support, such as eea0,eea2 (all)"},
    {"integrity", "LIST", FOR_LOAD, SETS(load.plan.ue.eia, integrity),
     .help = "likewise, such as eia2 (all)"},
    {"apn", "NAME", FOR_LOAD, SETS(load.plan.ue.pdn.apn, text),
     .help = "what UEs ask for (the network's default)"},
    {"http", "ADDR:PORT", FOR_SERVERS | FOR_HEALTH, SETS(settings.http, endpoint),
     "the API (127.0.0.1:8080)", .port = HTTP_PORT},
    {"url-file", "FILE", FOR_SERVERS | FOR_HEALTH, SETS(settings.url_file, text),
     .help = "where a server that is ready leaves the URL of its API"},
    {"config", "FILE", FOR_SERVERS, SETS(config_file, text),
     .help = "YAML or JSON; variables and flags win over it"},
    {"check", NULL, FOR_SERVE, SETS(check, switch),
     .help = "check the settings and their files, and exit"},
    {"token-file", "FILE", FOR_SERVERS, SETS(settings.token_file, text),
     .help = "the API's bearer token, or else MMEMU_TOKEN"},
    {"no-auth", NULL, FOR_SERVERS, SETS(settings.no_auth, switch),
     .help = "listen beyond loopback without a token"},
    {"tls-cert", "FILE", FOR_SERVERS, SETS(settings.tls_cert, text),
     .help = "serve HTTPS with this PEM certificate"},
    {"tls-key", "FILE", FOR_SERVERS, SETS(settings.tls_key, text), .help = "and its key"},
    {"idle-timeout", "TIME", FOR_SERVERS, SETS(settings.idle_seconds, seconds),
     .help = "after which a silent HTTP connection is closed (120s)"},
    {"s1", "ADDR:PORT", FOR_RUN | FOR_SERVE, SETS(settings.s1, s1),
     "S1AP (127.0.0.1:36412); A,B for a multi-homed MME", .port = S1_SCTP_PORT},
    {"sctp", "LIST", FOR_RUN | FOR_SIGNALLING, SETS(settings.transports, transports),
     .help = "of kernel, raw and udp (auto)"},
    {"sctp-udp-port", "N", FOR_RUN | FOR_SERVERS | FOR_LOAD, SETS(settings.sctp_udp_port, port),
     .help = "the MME's port for SCTP over UDP (9899)"},
    {"sctp-source", "LIST", FOR_RAN | FOR_LOAD, SETS(settings.sctp_sources, ip_list),
     .help = "the virtual eNBs' own addresses; several for multi-homing (by route)"},
    {"gtpu", "ADDR:PORT", FOR_RUN | FOR_SERVE, SETS(settings.gtpu, endpoint),
     "S1-U (127.0.1.100:2152)", .port = S1U_PORT},
    {"gtpu-advertise", "ADDR", FOR_RUN | FOR_SERVE, SETS(settings.config.s1u_address, ip),
     .help = "the S1-U address that eNBs are told, behind NAT"},
    {"gtpu-follow-uplink", NULL, FOR_RUN | FOR_SERVE,
     SETS(settings.config.gtpu_follow_uplink, switch),
     .help = "send downlink to where uplink comes from, for eNBs behind NAT"},
    {"tun", "NAME", FOR_SERVE, SETS(settings.tun, text),
     .help = "join UEs to this host by a TUN device; needs CAP_NET_ADMIN"},
    {"tun", "NAME", FOR_RAN, SETS(settings.tun, text),
     .help = "a TUN device that has the UEs' addresses; needs CAP_NET_ADMIN"},
    {"plmn", "MCC-MNC", FOR_RUN | FOR_SERVERS | FOR_LOAD, SETS(settings.config.plmns, plmns),
     .help = "the network, or several with commas between them (001-01)"},
    {"tac", "N[,N...]", FOR_SERVERS | FOR_LOAD, SETS(settings.config.tacs, tacs),
     .help = "its tracking areas (any)"},
    {"profile", "NAME", FOR_SERVE, SETS(profile, profile),
     .help = "default or ts-36.508 (default)"},
    {"mme-name", "NAME", FOR_SERVE, SETS(settings.config.name, mme_name),
     .help = "as eNBs see it (mmemu)"},
    {"mme-code", "N", FOR_SERVE, SETS(settings.config.mme_code, octet),
     .help = "each MME of a pool has its own (1)"},
    {"relative-capacity", "N", FOR_SERVE, SETS(settings.config.relative_capacity, octet),
     .help = "its share of a pool's UEs (255)"},
    {"ipv4-pool", "PREFIX", FOR_SERVE, SETS(settings.config.apns[0], ipv4_pool),
     .help = "addresses of the default APN (10.64.0.0/10)"},
    {"subscribers", "FILE", FOR_RUN | FOR_SERVE, SETS(settings.subscribers, text),
     .help = "CSV, srsEPC's user_db.csv, JSON or YAML"},
    {"no-test-subscribers", NULL, FOR_SERVE, SETS(settings.no_test_subscribers, switch),
     .help = "leave out those with public keys"},
    {"db", "FILE", FOR_SERVE, SETS(settings.db, text),
     .help = "keep subscribers and SQNs in this SQLite file"},
    {"pcap", "FILE", FOR_RUN | FOR_SIGNALLING, SETS(settings.pcap, text),
     .help = "write a capture for Wireshark"},
    {"pcap-user-plane", NULL, FOR_SERVERS, SETS(settings.pcap_user_plane, switch),
     .help = "put GTP-U in the capture too"},
    {"journal-size", "SIZE", FOR_SERVERS, SETS(settings.journal_size, journal_size),
     .help = "memory for the latest events (16M)"},
    {"log-level", "LEVEL", FOR_SERVERS | FOR_LOAD, SETS(settings.log_level, level),
     .help = "debug, info, warning or error (info)"},
    {"log-format", "FORMAT", FOR_SERVERS | FOR_LOAD, SETS(settings.log_format, log_format),
     .help = "text or json (text)"},
    {"seed", "N", FOR_SIGNALLING, SETS(settings.seed, seed),
     .help = "repeatable randomness, for tests"},
    {"nas", NULL, FOR_DECODE, SETS(nas, switch), .help = "the input is NAS, not S1AP"},
    {"direction", "WAY", FOR_DECODE, SETS(direction, text),
     .help = "uplink or downlink (the one in which the NAS is well-formed)"},
};
_Static_assert(COUNT_OF(flags) <= FLAGS_MAX, "struct given_flags has a value for each flag");

const struct flag *flag_at(size_t index)
{
    return index < COUNT_OF(flags) ? &flags[index] : NULL;
}

static const struct flag *flag_named(enum command_bit command, const char *name, size_t size)
{
    for (const struct flag *flag = flags; flag < flags + COUNT_OF(flags); flag++)
        if (flag->commands & command && strlen(flag->name) == size &&
            memcmp(flag->name, name, size) == 0)
            return flag;
    return NULL;
}

/* `next` is the argument after it, or NULL. Returns how many arguments it took, or 0. */
static int collect_flag(enum command_bit command, const char *argument, const char *next,
                        struct given_flags *given, struct error *error)
{
    size_t size = strcspn(argument, "=");
    const struct flag *flag =
        argument[1] == '-' ? flag_named(command, argument + 2, size - 2) : NULL;
    if (!flag)
        return refuse(error, ERROR_INVALID, "there is no flag %.*s here", (int)size, argument);
    const char **value = &given->values[flag - flags];
    if (*value && flag->form->adds_up) {
        if (given->earlier_count == REPEATS_MAX)
            return refuse(error, ERROR_INVALID, "--%s is given too often", flag->name);
        given->earlier[given->earlier_count].flag = flag;
        given->earlier[given->earlier_count++].text = *value;
    }
    if (argument[size] || !flag->argument) {
        *value = argument[size] ? argument + size + 1 : "true";
        return 1;
    }
    if (!next || strncmp(next, "--", 2) == 0)
        return refuse(error, ERROR_INVALID, "%s needs %s", argument, flag->argument);
    *value = next;
    return 2;
}

bool flags_collect(enum command_bit command, int argc, char **argv, struct given_flags *given,
                   struct error *error)
{
    *given = (struct given_flags){.operands.items = argv};
    bool only_operands = false;
    for (int i = 0, taken; i < argc; i += taken) {
        char *argument = argv[i];
        taken = 1;
        if (only_operands || argument[0] != '-' || !argument[1])
            argv[given->operands.count++] = argument;
        else if (strcmp(argument, "--") == 0)
            only_operands = true;
        else if (flag_is_help(argument))
            given->help = true;
        else
            taken =
                collect_flag(command, argument, i + 1 < argc ? argv[i + 1] : NULL, given, error);
        if (!taken)
            return false;
    }
    return true;
}

enum { NAME_SIZE = 48 };

static char *variable_of(const struct flag *flag, char name[NAME_SIZE])
{
    snprintf(name, NAME_SIZE, "MMEMU_%s", flag->name);
    for (char *at = name; *at; at++)
        *at = *at == '-' ? '_' : toupper((unsigned char)*at);
    return name;
}

static bool apply(const struct flag *flag, const char *name, const char *text,
                  struct options *options, struct error *error)
{
    return flag->form->read(flag, text, (char *)options + flag->offset) ||
           refuse(error, ERROR_INVALID, "%s must be %s, not '%.100s'", name, flag->form->expected,
                  text);
}

bool flags_apply(enum command_bit command, const struct given_flags *given, struct options *options,
                 struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        const struct flag *flag = &flags[i];
        char name[NAME_SIZE];
        const char *text = given->values[i];
        if (text) {
            snprintf(name, sizeof name, "--%s", flag->name);
        } else {
            text = getenv(variable_of(flag, name));
            if (!(flag->commands & command) || flag->has_no_variable || !text || !*text)
                continue;
        }
        if (flag->form == &form_mme_pool)
            options->settings.mmes = (struct mme_pool){0};
        for (size_t j = 0; j < given->earlier_count; j++)
            if (given->earlier[j].flag == flag &&
                !apply(flag, name, given->earlier[j].text, options, error))
                return false;
        if (!apply(flag, name, text, options, error))
            return false;
    }
    return true;
}

const struct flag *flag_after(const struct flag *flag, enum command_bit command)
{
    for (flag = flag ? flag + 1 : flags; flag < flags + COUNT_OF(flags); flag++)
        if (flag->commands & command)
            return flag;
    return NULL;
}

void flags_write_help(FILE *out, enum command_bit command)
{
    const struct flag *example = NULL;
    char text[NAME_SIZE];
    for (const struct flag *flag = NULL; (flag = flag_after(flag, command));) {
        snprintf(text, sizeof text, "--%s %s", flag->name, flag->argument ? flag->argument : "");
        fprintf(out, "  %-22s %s\n", text, flag->help);
        example = example ? example : flag;
    }
    if (example)
        fprintf(out, "\nEach flag can also be a variable, such as %s; the flag wins.\n",
                variable_of(example, text));
}
