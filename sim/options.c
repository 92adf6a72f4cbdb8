#include "sim/options.h"

#include "control/event.h"
#include "lib/base/invalid.h"
#include "lib/base/text.h"
#include "lib/security/algorithms.h"
#include "nas/names.h"

void sim_enb_defaults(struct sim_enb_options *options)
{
    *options = (struct sim_enb_options){.id = NO_ENB, .name = "mmemu-enb", .tai = {{1, 1, 2}, 1}};
    options->emergency_area = NO_EMERGENCY_AREA;
    options->eea = (1 << EEA_COUNT) - 1;
    options->eia = (1 << EIA_COUNT) - 1;
    options->voice_support = true;
}

struct plmns sim_enb_plmns(const struct sim_enb_options *options)
{
    struct plmns plmns = options->plmns;
    plmns_set_first(&plmns, options->tai.plmn);
    return plmns;
}

void sim_pdn_defaults(struct sim_pdn_options *options)
{
    memset(options, 0, sizeof *options);
    options->type = PDN_TYPE_IPV4;
    options->requests = PCO_REQUEST_DNS_IPV4 | PCO_REQUEST_DNS_IPV6 | PCO_REQUEST_PCSCF_IPV4 |
                        PCO_REQUEST_PCSCF_IPV6 | PCO_REQUEST_IPV4_MTU | PCO_REQUEST_NON_IP_MTU |
                        PCO_REQUEST_ETHERNET_MTU | PCO_REQUEST_UNSTRUCTURED_MTU |
                        PCO_REQUEST_RATE_CONTROL | PCO_REQUEST_DNS_SECURITY;
}

void sim_ue_defaults(struct sim_ue_options *options)
{
    memset(options, 0, sizeof *options);
    memcpy(options->credentials.k,
           "\x00\x11\x22\x33\x44\x55\x66\x77\x88\x99\xaa\xbb\xcc\xdd\xee\xff", AKA_KEY_SIZE);
    memcpy(options->credentials.opc,
           "\x63\xbf\xa5\x0e\xe6\x52\x33\x65\xff\x14\xc1\xf4\x5f\x88\x73\x7d", AKA_KEY_SIZE);
    options->eea = (1 << EEA_COUNT) - 1;
    options->eia = (1 << EIA_COUNT) - 1;
    options->attach_type = ATTACH_TYPE_EPS;
    options->t3324 = options->t3412 = options->ims_pdn = NEVER;
    sim_pdn_defaults(&options->pdn);
}

void sim_ue_take_keys(struct sim_ue_options *options, const struct credentials *credentials)
{
    struct credentials *own = &options->credentials;
    own->algorithm = credentials->algorithm;
    memcpy(own->k, credentials->k, sizeof own->k);
    memcpy(own->opc, credentials->opc, sizeof own->opc);
    options->tuak = credentials->tuak ? *credentials->tuak : (struct tuak){0};
}

bool sim_enb_options_check(const struct sim_enb_options *options, struct error *error)
{
    static const uint8_t bits[] = {20, 28, 18, 21};
    if (options->id != NO_ENB && options->id >> bits[options->id_type])
        return invalid_at("/id", "an eNB id of this type has at most %d bits",
                          bits[options->id_type]);
    char printable[sizeof options->name];
    text_to_printable_string(printable, sizeof printable, options->name);
    return strcmp(printable, options->name) == 0 ||
           invalid_at("/name", "a name has only letters, digits, spaces and '()+,-./:=?");
}

bool sim_pdn_options_check(const struct sim_pdn_options *options, struct error *error)
{
    if (options->apn[0] && !nas_apn_is_valid(options->apn))
        return invalid_at("/apn", "an APN is labels of 1 to 63 characters, joined by dots");
    return choice_name(nas_pdn_type_names, options->type) ||
           invalid_at("/pdn_type", "there is no PDN type %d", options->type);
}

bool sim_ue_options_check(const struct sim_ue_options *options, struct error *error)
{
    uint32_t size = options->radio_capability_size;
    if (options->imeisv[0] && strspn(options->imeisv, "0123456789") != 16)
        return invalid_at("/imeisv", "an IMEISV has 16 digits");
    if (options->no_usim && options->attach_type != ATTACH_TYPE_EMERGENCY)
        return invalid_at("/usim", "without a USIM, only an emergency attach is possible");
    if (options->without_pdn && options->attach_type == ATTACH_TYPE_EMERGENCY)
        return invalid_at("/without_pdn", "an emergency attach needs its PDN connection");
    if (size && (size < SIM_RADIO_CAPABILITY_MIN || size > SIM_RADIO_CAPABILITY_MAX))
        return invalid_at("/radio_capability_size", "give %d to %d octets, or 0 for the smallest",
                          SIM_RADIO_CAPABILITY_MIN, SIM_RADIO_CAPABILITY_MAX);
    return sim_pdn_options_check(&options->pdn, error);
}

static const struct {
    const char *name;
    int seconds;
} timers[] = {
#define X(id, name, seconds) {name, seconds},
    SIM_TIMERS(X)
#undef X
};

const char *sim_timer_name(enum sim_timer timer)
{
    return timers[timer].name;
}

usec sim_timer_value(const struct sim_ue_options *options, enum sim_timer timer, bool nb_s1_mode)
{
    if (options->timers[timer])
        return options->timers[timer];
    int longer = timer < SIM_T3440 ? 240 : timer >= SIM_T3480 && timer <= SIM_T3492 ? 180 : 0;
    if (timer == SIM_TC1M || timer == SIM_TR1M)
        longer = timer == SIM_TC1M ? 60 : 240;
    return SECONDS(timers[timer].seconds + (nb_s1_mode ? longer : 0));
}
