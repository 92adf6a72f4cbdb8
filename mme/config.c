#include "mme/config.h"

#include "gateway/gateway.h"
#include "lib/base/invalid.h"
#include "lib/base/text.h"
#include "nas/causes.h"
#include "nas/sms/address.h"

static const struct {
    const char *name;
    usec value;
    bool may_be_zero, may_be_never;
} timers[TIMER_COUNT] = {
    [T3413] = {"t3413", SECONDS(4)},
    [T3422] = {"t3422", SECONDS(6)},
    [T3450] = {"t3450", SECONDS(6)},
    [T3460] = {"t3460", SECONDS(6)},
    [T3470] = {"t3470", SECONDS(6)},
    [T3485] = {"t3485", SECONDS(8)},
    [T3486] = {"t3486", SECONDS(8)},
    [T3489] = {"t3489", SECONDS(4)},
    [T3495] = {"t3495", SECONDS(8)},
    [TC1N] = {"tc1n", SECONDS(10)},
    [TR1N] = {"tr1n", SECONDS(40)},
    [T3402] = {"t3402", 0, true, true},
    [T3412] = {"t3412", MINUTES(54), false, true},
    [TIMER_MOBILE_REACHABLE] = {"mobile_reachable", 0, true, true},
    [TIMER_IMPLICIT_DETACH] = {"implicit_detach", MINUTES(58), true, true},
    [TIMER_PURGE] = {"purge", HOURS(1), true, true},
    [TIMER_S1_GUARD] = {"s1_guard", SECONDS(5)},
    [TIMER_HANDOVER] = {"handover", SECONDS(10)},
    [TIMER_TEST_CONTROL] = {"test_control", SECONDS(6)},
    [TIMER_ANSWER] = {"answer", SECONDS(2)},
    [TIMER_OPERATOR] = {"operator", MINUTES(5)},
    [TIMER_POSTAMBLE] = {"postamble", SECONDS(5)},
};

const char *timer_name(enum timer_id timer)
{
    return timers[timer].name;
}

void apn_defaults(struct apn *apn, enum profile profile)
{
    const uint64_t kbps_64 = 64000, gbps = 1000000000;
    *apn = (struct apn){
        .qos = {.qci = 9},
        .arp = {.priority = 9, .preemptable = true},
        .ambr = {gbps, gbps},
        .pco = {.ipv4_mtu = 1400, .non_ip_mtu = 1358, .ethernet_mtu = 1400},
        .wlan_offload = NOT_SET,
        .serving_plmn_rate = NOT_SET,
    };
    if (profile == PROFILE_TS_36_508) { /* table 6.6.1-1 */
        apn->qos = (struct eps_qos){9, kbps_64, kbps_64, kbps_64, kbps_64};
        apn->ambr = (struct ambr){0};
    }
}

/* The gateway is named as every server, since no address outside the bench is known to work. */
static struct apn *add_apn(struct mme_config *config, const char *name, const char *ipv4_pool,
                           const char *ipv6_pool)
{
    struct apn *apn = &config->apns[config->apn_count++];
    apn_defaults(apn, config->profile);
    text_copy(apn->name, sizeof apn->name, name);
    prefix_parse(ipv4_pool, &apn->ipv4_pool);
    prefix_parse(ipv6_pool, &apn->ipv6_pool);
    apn->pco.dns_ipv4[0] = gateway_address_of_pool(&apn->ipv4_pool);
    apn->pco.dns_ipv6[0] = gateway_address_of_pool(&apn->ipv6_pool);
    return apn;
}

static void add_default_apns(struct mme_config *config)
{
    struct apn *internet = add_apn(config, "internet", "10.64.0.0/10", "fd00:64::/40");
    internet->non_ip = internet->ethernet = true;
    struct apn *ims = add_apn(config, "ims", "10.128.0.0/10", "fd00:128::/40");
    ims->qos.qci = 5;
    ims->pco.pcscf_ipv4[0] = ims->pco.dns_ipv4[0];
    ims->pco.pcscf_ipv6[0] = ims->pco.dns_ipv6[0];
}

static void set_algorithms(struct mme_config *config)
{
    static const struct preference integrity[] = {
        [PROFILE_DEFAULT] = {3, {EIA2, EIA1, EIA3}}, [PROFILE_TS_36_508] = {3, {EIA1, EIA2, EIA3}}};
    config->security.ciphering = (struct preference){4, {EEA0, EEA2, EEA1, EEA3}};
    config->security.integrity = integrity[config->profile];
}

void mme_config_defaults(struct mme_config *config, enum profile profile)
{
    bool conformance = profile == PROFILE_TS_36_508;
    *config = (struct mme_config){
        .profile = profile,
        .name = "mmemu",
        .plmns = {1, {{1, 1, 2}}},
        .mme_group = 0x8001,
        .mme_code = 1,
        .relative_capacity = 255,
        .lac = 1,
        .s1u_address = {4, {127, 0, 1, 100}},
        .security = {.always_authenticate = true, .hash_mme = true, .request_imeisv = !conformance},
        .attach = {NO_TEST_MODE, false, COMBINED_AS_REQUESTED},
        .unknown_subscriber_cause = EMM_CAUSE_NO_SUITABLE_CELLS_IN_TRACKING_AREA,
        .ims_voice = true,
        .tau_reallocates_guti = true,
        .paging_retransmissions = 2,
        .restrictions = NO_RESTRICTIONS,
        .cs_fallback = {.cause = EMM_CAUSE_CS_DOMAIN_NOT_AVAILABLE, .t3442 = MINUTES(1)},
        .emm_information = {.full_name = "mmemu",
                            .short_name = "mmemu",
                            .daylight_saving = NOT_SET},
        .iot = {true, true, true, true, NOT_SET, NOT_SET, NOT_SET, NOT_SET, false},
        .congestion = {.t3346 = MINUTES(15), .t3396 = MINUTES(15)},
        .sms = {.validity = HOURS(72)},
        .limits = {.max_ues = 4000000,
                   .max_half_attached = 100000,
                   .max_enbs = 4096,
                   .max_sms = 65536,
                   .max_sms_per_ue = 256},
    };
    msisdn_parse(SMS_CENTRE_DEFAULT, &config->sms.centre);
    for (size_t i = 0; i < TIMER_COUNT; i++)
        config->timers[i] = timers[i].value;
    if (conformance)
        config->timers[T3412] = NEVER;
    set_algorithms(config);
    add_default_apns(config);
}

const struct apn *apn_find(const struct mme_config *config, const char *name)
{
    const struct apn *any = NULL;
    for (const struct apn *apn = config->apns; apn < config->apns + config->apn_count; apn++) {
        if (nas_apn_equal(apn->name, name))
            return apn;
        if (strcmp(apn->name, "*") == 0)
            any = apn;
    }
    return any;
}

bool tac_is_served(const struct mme_config *config, uint16_t tac)
{
    for (size_t i = 0; i < config->tacs.count; i++)
        if (config->tacs.items[i] == tac)
            return true;
    return config->tacs.count == 0;
}

static bool check_timers(const struct mme_config *config, struct error *error)
{
    for (size_t i = 0; i < TIMER_COUNT; i++) {
        usec value = config->timers[i];
        if (value == NEVER ? timers[i].may_be_never
                           : value >= MILLISECONDS(1) || (value == 0 && timers[i].may_be_zero))
            continue;
        return invalid_member(config->timers[i], "%s needs a duration of at least 1ms",
                              timers[i].name);
    }
    return true;
}

#define forceable(...) (invalid_member(__VA_ARGS__) || error_about(error, "forceable"))

static bool check_security(const struct mme_config *config, struct error *error)
{
    const struct preference *ciphering = &config->security.ciphering;
    const struct preference *integrity = &config->security.integrity;
    if (ciphering->count == 0)
        return invalid_member(ciphering->count, "name at least one algorithm");
    for (size_t i = 0; i < ciphering->count && !config->force; i++)
        if (ciphering->items[i] >= EEA_COUNT)
            return forceable(ciphering->count, "%s is not supported: use eea0 to eea3",
                             eea_name(ciphering->items[i]));
    for (size_t i = 0; i < integrity->count && !config->force; i++) {
        if (integrity->items[i] == EIA0)
            return forceable(integrity->count, "eia0 is only for unauthenticated emergency "
                                               "calls, which get it without being listed");
        if (integrity->items[i] >= EIA_COUNT)
            return forceable(integrity->count, "%s is not supported: use eia1 to eia3",
                             eia_name(integrity->items[i]));
    }
    return integrity->count > 0 || invalid_member(integrity->count, "name at least one algorithm");
}

static bool check_apn(const struct mme_config *config, const struct apn *apn, struct error *error)
{
    const struct prefix *v4 = &apn->ipv4_pool, *v6 = &apn->ipv6_pool;
    if (!nas_apn_is_valid(apn->name))
        return invalid_member(apn->name, "an APN is labels of 1 to 63 characters, joined by dots");
    if (apn_find(config, apn->name) != apn)
        return invalid_member(apn->name, "the APN \"%s\" is there twice", apn->name);
    if (apn == config->apns && strcmp(apn->name, "*") == 0)
        return invalid_member(apn->name,
                              "the first APN is the default one, so it needs a real name");
    if (v4->ip.size && (v4->ip.size != 4 || v4->length < 8 || v4->length > 30))
        return invalid_member(*v4, "give an IPv4 prefix from /8 to /30");
    if (v6->ip.size && (v6->ip.size != 16 || v6->length < 8 || v6->length > 63))
        return invalid_member(*v6, "give an IPv6 prefix from /8 to /63: each UE gets a /64");
    if (!v4->ip.size && !v6->ip.size && !apn->non_ip && !apn->ethernet)
        return invalid_member(*apn, "the APN \"%s\" offers nothing: give it a pool", apn->name);
    if (config->force)
        return true;
    if (!qci_is_valid(apn->qos.qci) || qci_is_gbr(apn->qos.qci))
        return forceable(apn->qos.qci, "a default bearer needs a non-GBR QCI, such as 9");
    if (apn->arp.priority < 1 || apn->arp.priority > 15)
        return forceable(apn->arp.priority, "a priority level is 1 to 15");
    return true;
}

static bool check_barred_imeis(const struct mme_config *config, struct error *error)
{
    for (size_t i = 0; i < config->barred_imeis.count; i++) {
        const char *entry = config->barred_imeis.items[i];
        size_t digits = strspn(entry, "0123456789");
        if (entry[digits] ? strcmp(entry + digits, "*") != 0 || digits > IMEI_DIGITS
                          : digits < IMEI_DIGITS)
            return invalid_member(config->barred_imeis.items[i],
                                  "give an IMEI of 14 or 15 digits, an IMEISV of 16, or up to 14 "
                                  "first digits and *");
    }
    return true;
}

bool mme_config_check(const struct mme_config *config, struct error *error)
{
    if (config->tai_list.count >= NAS_TAIS_MAX)
        return invalid_member(config->tai_list.count, "at most %d TACs fit beside the UE's own",
                              NAS_TAIS_MAX - 1);
    if (config->apn_count == 0)
        return invalid_member(config->apn_count, "give at least one APN");
    for (size_t i = 0; i < config->apn_count; i++)
        if (!check_apn(config, &config->apns[i], error))
            return false;
    return check_timers(config, error) && check_security(config, error) &&
           check_barred_imeis(config, error);
}
