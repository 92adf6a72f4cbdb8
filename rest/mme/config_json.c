#include "gateway/gateway.h"
#include "hss/import/json.h"
#include "lib/base/text.h"
#include "lib/json/locate.h"
#include "nas/json/emergency_numbers.h"
#include "nas/json/message.h"
#include "nas/sms/relay.h"
#include "rest/common_fields.h"
#include "rest/mme/config.h"
#include "rest/mme/context.h"
#include "rest/plmn_fields.h"

/* The context of a reading. */
struct origins {
    const struct mme_config *before, *defaults;
};

static const struct choice wlan_offloads[] = {
    {"none", 0},
    {"s1-mode", WLAN_OFFLOAD_IN_S1_MODE},
    {"iu-mode", WLAN_OFFLOAD_IN_IU_MODE},
    {"both", WLAN_OFFLOAD_IN_S1_MODE | WLAN_OFFLOAD_IN_IU_MODE},
    {0},
};

#define THIS struct apn
static const struct field apn_fields[] = {
    {FIELD(THIS, name, text), .min = 1, .required = true},
    {FIELD(THIS, ipv4_pool, prefix)},
    {FIELD(THIS, ipv6_pool, prefix)},
    {FIELD(THIS, non_ip, boolean)},
    {FIELD(THIS, ethernet, boolean)},
    {FIELD(THIS, single_address, boolean)},
    {FIELD(THIS, emergency, boolean)},
    {FIELD(THIS, qos, object), .members = qos_fields},
    {FIELD(THIS, arp, object), .members = arp_fields},
    {FIELD(THIS, ambr, object), .members = ambr_fields},
    {FIELD(THIS, pco, object), .members = pco_settings_fields},
    {FIELD(THIS, wlan_offload, choice), .choices = wlan_offloads, NULL_IS(NOT_SET)},
    {FIELD(THIS, serving_plmn_rate, integer), .max = UINT16_MAX, NULL_IS(NOT_SET)},
    {0},
};
#undef THIS

static const struct apn *apn_named(const struct mme_config *config, const char *name)
{
    const struct apn *apn = name ? apn_find(config, name) : NULL;
    return apn && nas_apn_equal(apn->name, name) ? apn : NULL;
}

/* The servers default to the gateway of the pool that is given, as in the built-in APNs. */
static void follow_pool(json_t *json, size_t address_size, const struct reading *reading,
                        struct ip *dns, struct ip *pcscf)
{
    struct prefix pool = {0};
    if (!json ||
        !field_read(&(struct field){ITEM(struct prefix, prefix)}, json, &pool, reading, NULL))
        return;
    *dns = pool.ip.size == address_size ? gateway_address_of_pool(&pool) : (struct ip){0};
    if (pcscf->size)
        *pcscf = *dns;
}

/* Nobody can read a password, so a list that replaces the APNs cannot be expected to repeat it. */
static void keep_credentials(struct pco_settings *pco, const struct apn *before, json_t *json)
{
    json_t *user = json_object_get(json_object_get(json, "pco"), "user");
    if (!before || (user && !json_string_length(user)))
        return;
    text_copy(pco->user, sizeof pco->user, before->pco.user);
    text_copy(pco->password, sizeof pco->password, before->pco.password);
}

static void prepare_apn(void *item, json_t *json, const struct reading *reading)
{
    const struct origins *origins = reading->context;
    const char *name = json_string_value(json_object_get(json, "name"));
    const struct apn *built_in = apn_named(origins->defaults, name);
    struct apn *apn = item;
    struct pco_settings *pco = &apn->pco;
    if (built_in)
        *apn = *built_in;
    else
        apn_defaults(apn, origins->defaults->profile);
    follow_pool(json_object_get(json, "ipv4_pool"), 4, reading, pco->dns_ipv4, pco->pcscf_ipv4);
    follow_pool(json_object_get(json, "ipv6_pool"), 16, reading, pco->dns_ipv6, pco->pcscf_ipv6);
    keep_credentials(pco, apn_named(origins->before, name), json);
}

static struct field timer_fields[TIMER_COUNT + 1];

/* The MME's own table names the timers. */
__attribute__((constructor)) static void name_timers(void)
{
    for (size_t i = 0; i < TIMER_COUNT; i++)
        timer_fields[i] = (struct field){timer_name(i), ITEM(usec, duration),
                                         .offset = i * sizeof(usec), .may_be_never = true};
}

#define SECTION(name) __typeof__(((struct mme_config *)0)->name)

static const struct field eea = {ITEM(uint8_t, choice), .name_of = eea_name, .max = 7};
static const struct field eia = {ITEM(uint8_t, choice), .name_of = eia_name, .max = 7};

#define THIS SECTION(security)
static const struct field security_fields[] = {
    {FIELD_AS("ciphering", THIS, ciphering.items, list),
     COUNTED(THIS, ciphering.items, ciphering.count), .item = &eea},
    {FIELD_AS("integrity", THIS, integrity.items, list),
     COUNTED(THIS, integrity.items, integrity.count), .item = &eia},
    {FIELD(THIS, always_authenticate, boolean)},
    {FIELD(THIS, accept_padded_res, boolean)},
    {FIELD(THIS, hash_mme, boolean)},
    {FIELD(THIS, request_imeisv, boolean)},
    {FIELD(THIS, second_try, boolean)},
    {0},
};
#undef THIS

#define THIS struct attach_policy
static const struct field attach_fields[] = {
    {FIELD(THIS, test_mode, choice), .choices = test_mode_choices, NULL_IS(NO_TEST_MODE)},
    {FIELD(THIS, release, boolean)},
    {FIELD(THIS, combined, choice), .choices = combined_choices},
    {0},
};
#undef THIS

#define THIS SECTION(emm_information)
static const struct field emm_information_fields[] = {
    {FIELD(THIS, after_attach, boolean)},
    {FIELD(THIS, full_name, text)},
    {FIELD(THIS, short_name, text)},
    {FIELD(THIS, time_zone, integer), .min = -79, .max = 79},
    {FIELD(THIS, daylight_saving, integer), .max = 2, NULL_IS(NOT_SET)},
    {0},
};
#undef THIS

#define THIS SECTION(iot)
static const struct field iot_fields[] = {
    {FIELD(THIS, control_plane, boolean)},
    {FIELD(THIS, user_plane, boolean)},
    {FIELD(THIS, attach_without_pdn, boolean)},
    {FIELD(THIS, psm, boolean)},
    {FIELD(THIS, edrx, boolean)},
    {FIELD(THIS, t3324, duration), .may_be_never = true, NULL_IS(NOT_SET)},
    {FIELD(THIS, t3412_extended, duration), .may_be_never = true, NULL_IS(NOT_SET)},
    {FIELD(THIS, edrx_cycle, integer), .max = 15, NULL_IS(NOT_SET)},
    {FIELD(THIS, paging_time_window, integer), .max = 15, NULL_IS(NOT_SET)},
    {0},
};
#undef THIS

#define THIS SECTION(cs_fallback)
static const struct field cs_fallback_fields[] = {
    {FIELD(THIS, accept, boolean)},
    {FIELD(THIS, cause, emm_cause)},
    {FIELD(THIS, t3442, duration)},
    {0},
};
#undef THIS

static const struct choice congested[] = {
    {"nobody", CONGESTED_NOBODY},
    {"low-priority", CONGESTED_LOW_PRIORITY},
    {"everyone", CONGESTED_EVERYONE},
    {0},
};

#define THIS SECTION(congestion)
static const struct field congestion_fields[] = {
    {FIELD(THIS, emm, choice), .choices = congested},
    {FIELD(THIS, esm, choice), .choices = congested},
    {FIELD(THIS, t3346, duration), .may_be_never = true},
    {FIELD(THIS, t3396, duration), .may_be_never = true},
    {0},
};
#undef THIS

static bool rp_cause_from_json(const json_t *json, uint8_t *cause, struct error *error)
{
    return nas_cause_from_json(json, sms_rp_cause_names, 1, cause, error) &&
           (*cause <= INT8_MAX || invalid("an RP cause has 7 bits: give 1 to 127"));
}

static json_t *rp_cause_json(uint8_t cause)
{
    const char *name = choice_name(sms_rp_cause_names, cause);
    return name ? json_string(name) : json_integer(cause);
}

KIND(rp_cause, rp_cause_from_json(json, value, error), rp_cause_json(*(const uint8_t *)value));

#define THIS SECTION(sms)
static const struct field sms_fields[] = {
    {FIELD(THIS, centre, msisdn)},
    {FIELD(THIS, validity, duration), .min = SECONDS(1)},
    {FIELD(THIS, only_subscribers, boolean)},
    {FIELD(THIS, reject_cause, rp_cause), NULL_IS(0)},
    {0},
};
#undef THIS

#define THIS SECTION(limits)
static const struct field limit_fields[] = {
    {FIELD(THIS, max_ues, integer), .min = 1, .max = POOL_MAX},
    {FIELD(THIS, max_half_attached, integer), .min = 1, .max = POOL_MAX},
    {FIELD(THIS, max_enbs, integer), .min = 1, .max = POOL_MAX},
    {FIELD(THIS, max_sms, integer), .min = 1, .max = SMS_QUEUE_MAX},
    {FIELD(THIS, max_sms_per_ue, integer), .min = 1, .max = SMS_QUEUE_PER_UE_MAX},
    {0},
};
#undef THIS

static const struct choice profiles[] = {
    {"default", PROFILE_DEFAULT},
    {"ts-36.508", PROFILE_TS_36_508},
    {0},
};

static const struct choice emergencies[] = {
    {"anyone", EMERGENCY_ANYONE},
    {"authenticated", EMERGENCY_AUTHENTICATED},
    {"off", EMERGENCY_OFF},
    {0},
};

static bool read_emergency_numbers(const struct field *field UNUSED, json_t *json, void *value,
                                   const struct reading *reading UNUSED, struct error *error)
{
    struct emergency_numbers *numbers = value;
    struct writer out = WRITER_ON(numbers->octets);
    bool read = emergency_numbers_from_json(json, &out, error);
    numbers->size = out.size;
    return read;
}

static json_t *write_emergency_numbers(const struct field *field UNUSED, const void *value)
{
    const struct emergency_numbers *numbers = value;
    return emergency_numbers_to_json((struct bytes){numbers->octets, numbers->size});
}

static const struct kind kind_emergency_numbers = {read_emergency_numbers, write_emergency_numbers};

static const struct field imei = {ITEM(char[IMEISV_TEXT], text), .min = 1};
static const struct field tac = {ITEM(uint16_t, integer)};
static const struct field apn = {ITEM(struct apn, object), .members = apn_fields};

#define THIS struct mme_config
static const struct field config_fields[] = {
    {FIELD(THIS, profile, choice), .choices = profiles},
    {FIELD(THIS, judge, boolean)},
    {FIELD(THIS, force, boolean)},
    {FIELD(THIS, name, text)},
    {FIELD_AS("plmn", THIS, plmns.items[0], plmn)},
    {FIELD(THIS, plmns, plmns), .min = 1, .max = PLMNS_MAX},
    {FIELD(THIS, equivalent_plmns, plmns), .max = NAS_PLMNS_MAX},
    {FIELD(THIS, mme_group, integer)},
    {FIELD(THIS, mme_code, integer)},
    {FIELD(THIS, relative_capacity, integer)},
    {FIELD(THIS, lac, integer)},
    {FIELD_AS("tacs", THIS, tacs.items, list), COUNTED(THIS, tacs.items, tacs.count), .item = &tac},
    {FIELD_AS("tai_list", THIS, tai_list.items, list),
     COUNTED(THIS, tai_list.items, tai_list.count), .item = &tac},
    {FIELD(THIS, loose_targets, boolean)},
    {FIELD(THIS, s1u_address, ip)},
    {FIELD(THIS, gtpu_follow_uplink, boolean)},
    {FIELD(THIS, security, object), .members = security_fields},
    {FIELD(THIS, attach, object), .members = attach_fields},
    {FIELD(THIS, unknown_subscriber_cause, emm_cause)},
    {FIELD(THIS, emergency, choice), .choices = emergencies},
    {FIELD(THIS, emergency_numbers, emergency_numbers)},
    {FIELD_AS("barred_imeis", THIS, barred_imeis.items, list),
     COUNTED(THIS, barred_imeis.items, barred_imeis.count), .item = &imei},
    {FIELD(THIS, ims_voice, boolean)},
    {FIELD(THIS, tau_reallocates_guti, boolean)},
    {FIELD(THIS, paging_retransmissions, integer), .max = 100},
    {FIELD(THIS, ue_ambr, object), .members = ambr_fields},
    {FIELD(THIS, restrictions, object), .members = restriction_fields},
    {FIELD(THIS, cs_fallback, object), .members = cs_fallback_fields},
    {FIELD(THIS, emm_information, object), .members = emm_information_fields},
    {FIELD(THIS, iot, object), .members = iot_fields},
    {FIELD(THIS, congestion, object), .members = congestion_fields},
    {FIELD(THIS, sms, object), .members = sms_fields},
    {FIELD(THIS, limits, object), .members = limit_fields},
    {FIELD(THIS, timers, object), .members = timer_fields},
    {FIELD(THIS, apns, list), COUNTED(THIS, apns, apn_count), .item = &apn, .prepare = prepare_apn},
    {0},
};
#undef THIS

json_t *config_to_json(const struct mme_config *config)
{
    return fields_write(config_fields, config);
}

static void keep_identities(struct mme_config *fresh, const struct mme_config *before)
{
    memcpy(fresh->name, before->name, sizeof fresh->name);
    fresh->plmns = before->plmns;
    fresh->mme_group = before->mme_group;
    fresh->mme_code = before->mme_code;
    fresh->relative_capacity = before->relative_capacity;
    fresh->lac = before->lac;
    fresh->tacs = before->tacs;
    fresh->tai_list = before->tai_list;
    fresh->limits = before->limits;
    fresh->sms = before->sms;
    fresh->judge = before->judge;
    fresh->force = before->force;
}

/* What a bearer is given comes from the profile. How the APN is reached stays. */
static struct apn apn_with_defaults_of(const struct apn *own, enum profile profile)
{
    struct apn usual, kept = *own;
    apn_defaults(&usual, profile);
    kept.qos = usual.qos;
    kept.qos.qci = own->qos.qci;
    kept.ambr = usual.ambr;
    return kept;
}

/* A device asks for the APN that it was set up with, so the user's own APNs stay. */
static void keep_own_apns(struct mme_config *fresh, const struct mme_config *before)
{
    for (size_t i = 0; i < before->apn_count && fresh->apn_count < APNS_MAX; i++)
        if (!apn_named(fresh, before->apns[i].name))
            fresh->apns[fresh->apn_count++] =
                apn_with_defaults_of(&before->apns[i], fresh->profile);
}

static bool read_patch(json_t *patch, bool text, bool checks_whole, struct mme_config *config,
                       struct error *error)
{
    struct mme_config defaults, wanted = *config;
    struct reading reading = {.text = text, .forced = config->force};
    json_t *named = json_object_get(patch, "profile");
    enum profile profile = named ? PROFILE_DEFAULT : config->profile;
    if (named &&
        !field_read(field_find(config_fields, "profile"), named, &profile, &reading, error))
        return fault_at_key(error, "profile");

    mme_config_defaults(&defaults, profile);
    defaults.s1u_address = config->s1u_address; /* only the owner knows where GTP-U listens */
    defaults.gtpu_follow_uplink = config->gtpu_follow_uplink;
    if (named) {
        wanted = defaults;
        keep_identities(&wanted, config);
        if (profile == PROFILE_TS_36_508)
            keep_own_apns(&wanted, config);
    }
    reading.defaults = &defaults;
    reading.context = &(struct origins){config, &defaults};
    if (!fields_read(config_fields, patch, &wanted, &reading, error))
        return false;
    wanted.plmns = config->plmns;
    if (!plmns_patch(patch, text, &defaults.plmns, &wanted.plmns, error) ||
        (checks_whole && !mme_config_check(&wanted, error)))
        return fields_locate(config_fields, (uintptr_t)&wanted, error);
    *config = wanted;
    return true;
}

bool config_from_json(json_t *patch, bool text, struct mme_config *config, struct error *error)
{
    return read_patch(patch, text, true, config, error);
}

bool config_check_json(json_t *patch, struct error *error)
{
    struct mme_config config;
    mme_config_defaults(&config, PROFILE_DEFAULT);
    return read_patch(patch, false, false, &config, error);
}
