/* The options of a virtual UE, to and from JSON. Keys and passwords only ever come in. */
#include "lib/json/readers.h"
#include "lib/json/values.h"
#include "nas/names.h"
#include "rest/sim/sim.h"

/* The choices of a set are its bits. Those of a wide set, which is an array of bool, index it. */
static bool read_set(const struct field *field, json_t *json, void *value,
                     const struct reading *reading, struct error *error)
{
    const struct field item = {ITEM(int, choice), .choices = field->choices, .required = true};
    int choice = 0;
    if (!json_is_array(json))
        return invalid("give a list, such as [\"%s\"]", field->choices->name);
    memset(value, 0, field->size);
    for (size_t i = 0; i < json_array_size(json); i++) {
        if (!field_read(&item, json_array_get(json, i), &choice, reading, error))
            return fault_at_index(error, i);
        if (field->kind == &kind_set)
            field_store(field, value, field_load(field, value) | choice);
        else
            ((bool *)value)[choice] = true;
    }
    return true;
}

static json_t *write_set(const struct field *field, const void *value)
{
    json_t *names = json_array();
    for (const struct choice *choice = field->choices; choice->name; choice++)
        if (field->kind == &kind_set ? field_load(field, value) & choice->value
                                     : ((const bool *)value)[choice->value])
            names = json_appended(names, json_string(choice->name));
    return names;
}

const struct kind kind_set = {read_set, write_set};
const struct kind kind_wide_set = {read_set, write_set};

/* A bool that says what is missing, where the API says what is there. */
static bool read_lack(const struct field *field, json_t *json, void *value,
                      const struct reading *reading, struct error *error)
{
    bool has;
    if (!kind_boolean.read(field, json, &has, reading, error))
        return false;
    *(bool *)value = !has;
    return true;
}

static json_t *write_lack(const struct field *field UNUSED, const void *value)
{
    return json_boolean(!*(const bool *)value);
}

static const struct kind kind_lack = {read_lack, write_lack};

static json_t *write_requested_timer(const struct field *field, const void *value)
{
    return *(const usec *)value == field->unset ? json_null() : duration_json(*(const usec *)value);
}

static bool read_requested_timer(const struct field *field, json_t *json, void *value,
                                 const struct reading *reading, struct error *error)
{
    return kind_duration.read(field, json, value, reading, error);
}

static const struct kind kind_requested_timer = {read_requested_timer, write_requested_timer};

const struct choice sim_ciphers[] = {{"eea0", 1}, {"eea1", 2}, {"eea2", 4}, {"eea3", 8}, {0}};
const struct choice sim_macs[] = {{"eia0", 1}, {"eia1", 2}, {"eia2", 4}, {"eia3", 8}, {0}};

static const struct choice attach_types[] = {
    {"eps", ATTACH_TYPE_EPS},
    {"combined", ATTACH_TYPE_COMBINED},
    {"emergency", ATTACH_TYPE_EMERGENCY},
    {0},
};

static const struct choice disconnections[] = {
    {"no", SIM_KEEP_PDNS},
    {"wait", SIM_DISCONNECT_AND_WAIT},
    {"no-wait", SIM_DISCONNECT_AND_GO_ON},
    {0},
};

static const struct choice usages[] = {
    {"no-voice", SIM_NO_VOICE},
    {"voice-centric", SIM_VOICE_CENTRIC},
    {"data-centric", SIM_DATA_CENTRIC},
    {0},
};

static const struct choice faults[] = {
#define X(id, name) {name, FAULT_##id},
    SIM_FAULTS(X)
#undef X
        {0},
};

static const struct choice requests[] = {
    {"dns-ipv4", PCO_REQUEST_DNS_IPV4},
    {"dns-ipv6", PCO_REQUEST_DNS_IPV6},
    {"ipcp", PCO_REQUEST_IPCP},
    {"pcscf-ipv4", PCO_REQUEST_PCSCF_IPV4},
    {"pcscf-ipv6", PCO_REQUEST_PCSCF_IPV6},
    {"address-by-nas", PCO_REQUEST_ADDRESS_BY_NAS},
    {"dhcpv4", PCO_REQUEST_DHCPV4},
    {"bearer-control", PCO_REQUEST_BEARER_CONTROL},
    {"ipv4-mtu", PCO_REQUEST_IPV4_MTU},
    {"non-ip-mtu", PCO_REQUEST_NON_IP_MTU},
    {"ethernet-mtu", PCO_REQUEST_ETHERNET_MTU},
    {"unstructured-mtu", PCO_REQUEST_UNSTRUCTURED_MTU},
    {"rate-control", PCO_REQUEST_RATE_CONTROL},
    {"dns-security", PCO_REQUEST_DNS_SECURITY},
    {"pap", PCO_REQUEST_PAP},
    {"chap", PCO_REQUEST_CHAP},
    {"msisdn", PCO_REQUEST_MSISDN},
    {0},
};

/* clang-format off */
#define PDN_FIELDS(pdn) \
    {FIELD_AS("apn", THIS, pdn.apn, text)}, \
    {FIELD_AS("pdn_type", THIS, pdn.type, choice), .choices = nas_pdn_type_names}, \
    {FIELD_AS("pco", THIS, pdn.requests, set), .choices = requests}, \
    {FIELD_AS("extended_pco", THIS, pdn.extended_pco, boolean)}, \
    {FIELD_AS("user", THIS, pdn.user, text)}, \
    {FIELD_AS("password", THIS, pdn.password, text), .secret = true}, \
    {FIELD(THIS, dhcp, boolean), .secret = true}
/* clang-format on */

#define THIS struct pdn_draft
static const struct field pdn_fields[] = {
    PDN_FIELDS(is),
    {FIELD_AS("emergency", THIS, is.emergency, boolean)},
    {FIELD_AS("handover", THIS, is.handover, boolean)},
    {FIELD(THIS, force, boolean)},
    {0},
};
#undef THIS

static const struct field timer_fields[] = {
#define X(id, name, seconds)                                                                       \
    {name,         &kind_requested_timer, SIM_##id * sizeof(usec),                                 \
     sizeof(usec), MILLISECONDS(1),       NULL_IS(0)},
    SIM_TIMERS(X)
#undef X
        {0},
};

static const struct field edrx_fields[] = {
    {FIELD(struct nas_edrx, cycle, integer), .max = 15},
    {FIELD(struct nas_edrx, paging_time_window, integer), .max = 15},
    {0},
};

/* What is not an option is marked secret too, so that it is not written among them. */
#define THIS struct ue_draft
#define OPTION(member, kind) FIELD_AS(#member, THIS, is.member, kind)
static const struct field ue_fields[] = {
    {FIELD_AS("algorithm", THIS, is.credentials.algorithm, choice), .name_of = aka_algorithm_name,
     .max = AKA_TUAK},
    KEY_FIELDS(keys),
    {FIELD_AS("usim", THIS, is.no_usim, lack)},
    {OPTION(plmn, plmn)},
    {OPTION(imeisv, text)},
    {FIELD_AS("ciphering", THIS, is.eea, set), .choices = sim_ciphers},
    {FIELD_AS("integrity", THIS, is.eia, set), .choices = sim_macs},
    {OPTION(attach_type, choice), .choices = attach_types},
    {OPTION(without_pdn, boolean)},
    {OPTION(esm_information, boolean)},
    {OPTION(low_priority, boolean)},
    {OPTION(control_plane, boolean)},
    {OPTION(sms_only, boolean)},
    {OPTION(user_plane_too, boolean)},
    {OPTION(extended_service_request, boolean)},
    {OPTION(dcnr, boolean)},
    {OPTION(retries, boolean)},
    {OPTION(user_plane_ciot, boolean)},
    {OPTION(refuses_calls, boolean)},
    PDN_FIELDS(is.pdn),
    {OPTION(usage, choice), .choices = usages},
    {OPTION(ims_pdn, requested_timer), NULL_IS(NEVER)},
    {OPTION(t3324, requested_timer), NULL_IS(NEVER)},
    {OPTION(t3412, requested_timer), NULL_IS(NEVER)},
    {OPTION(edrx, object), .members = edrx_fields},
    {OPTION(by_operator, boolean)},
    {FIELD_AS("off_switch", THIS, is.no_off_switch, lack)},
    {OPTION(ims_deregistration, boolean)},
    {FIELD_AS("disconnect_pdns", THIS, is.disconnect, choice), .choices = disconnections},
    {FIELD_AS("keeps_context", THIS, is.loses_context, lack)},
    {OPTION(radio_capability_size, integer)},
    {OPTION(timers, object), .members = timer_fields},
    {OPTION(answer_delay, requested_timer), NULL_IS(0)},
    {OPTION(faults, wide_set), .choices = faults},
    {OPTION(quiet, boolean)},
    {FIELD(THIS, imsi, imsi), .secret = true},
    {FIELD(THIS, enb, integer), .max = NO_ENB - 1, .secret = true},
    {FIELD(THIS, sqn, integer), .max = SQN_MAX, .secret = true},
    {FIELD_AS("guti", THIS, guti_text, text), .secret = true},
    {FIELD(THIS, fail_deliveries, integer), .secret = true},
    {FIELD_AS("by_imsi", THIS, attach.by_imsi, boolean), .secret = true},
    {FIELD_AS("force", THIS, attach.force, boolean), .secret = true},
    {0},
};
#undef THIS

/* A user name goes by PAP, unless CHAP is among the requests. */
static void apply_shorthands(json_t *json, struct sim_pdn_options *pdn, int dhcp)
{
    if (dhcp >= 0)
        pdn->requests =
            dhcp ? pdn->requests | PCO_REQUEST_DHCPV4 : pdn->requests & ~PCO_REQUEST_DHCPV4;
    if (json_object_get(json, "user") && !pdn->user[0])
        pdn->requests &= ~(PCO_REQUEST_PAP | PCO_REQUEST_CHAP);
    if (pdn->user[0] && !(pdn->requests & PCO_REQUEST_CHAP))
        pdn->requests |= PCO_REQUEST_PAP;
}

bool sim_pdn_read(json_t *json, struct pdn_draft *draft, struct error *error)
{
    draft->dhcp = -1;
    if (!fields_read(pdn_fields, json, draft, NULL, error))
        return false;
    apply_shorthands(json, &draft->is, draft->dhcp);
    return true;
}

bool sim_ue_read(json_t *json, struct ue_draft *draft, struct error *error)
{
    struct sim_ue_options *is = &draft->is;
    const json_t *edrx = json_object_get(json, "edrx");
    draft->enb = NO_ENB;
    draft->dhcp = -1;
    if (!fields_read(ue_fields, json, draft, NULL, error))
        return false;
    if (!keys_apply(&draft->keys, &is->credentials, &is->tuak, error))
        return false;
    if (draft->guti_text[0] && !guti_from_json(json_object_get(json, "guti"), &draft->guti, error))
        return fault_at_key(error, "guti");
    if (edrx)
        is->wants_edrx = !json_is_null(edrx);
    apply_shorthands(json, &is->pdn, draft->dhcp);
    return sim_ue_options_check(is, error);
}

json_t *sim_options_json(const struct sim_ue_options *options)
{
    json_t *json = fields_write(
        ue_fields, &(struct ue_draft){.is = *options, .keys = keys_shown(&options->tuak)});
    return options->wants_edrx ? json : json_with(json, "edrx", json_null());
}
