#include "nas/json/forms.h"

#include "lib/json/values.h"
#include "nas/codecs.h"
#include "nas/json/emergency_numbers.h"
#include "nas/json/pco.h"
#include "nas/json/tft.h"

static json_t *show_tft(const struct nas_shown *shown)
{
    return tft_to_json(shown->octets);
}

static bool read_tft(const json_t *json, const struct nas_reading *reading)
{
    return tft_from_json(json, reading->out, reading->error);
}

static json_t *show_pco(const struct nas_shown *shown)
{
    return pco_to_json(shown->octets, shown->direction);
}

static bool read_pco(const json_t *json, const struct nas_reading *reading)
{
    return pco_from_json(json, reading->direction, reading->out, reading->error);
}

static bool read_emergency_numbers(const json_t *json, const struct nas_reading *reading)
{
    return emergency_numbers_from_json(json, reading->out, reading->error);
}

/* An ESM message holds no other, which bounds the recursion. */
static json_t *show_esm(const struct nas_shown *shown)
{
    if (nas_type_protocol(nas_peek_type(shown->octets, shown->direction)) != NAS_ESM)
        return NULL;
    return nas_octets_to_json(shown->octets, shown->direction, NULL);
}

static bool read_esm(const json_t *json, const struct nas_reading *reading)
{
    enum nas_type type = nas_type_named(text_of(nas_member(json, "message")), reading->direction);
    if (type != NAS_UNKNOWN && nas_type_protocol(type) != NAS_ESM)
        return nas_expected_at(reading->error, "message", "an ESM message");
    return nas_from_json(json, reading->direction, reading->out, reading->error);
}

static json_t *show_octets(const struct nas_shown *shown)
{
    return hex_string_json(shown->octets);
}

static bool read_octets(const json_t *json, const struct nas_reading *reading)
{
    return hex_from_json(json, 0, reading->out, reading->error);
}

static const struct nas_form octets_form = {show_octets, read_octets, .is_final = true};
static const struct nas_form tft_form = {show_tft, read_tft, .is_final = true};
static const struct nas_form pco_form = {show_pco, read_pco, .is_final = true};
static const struct nas_form emergency_numbers_form = {show_octets, read_emergency_numbers,
                                                       .is_final = true};
static const struct nas_form esm_form = {show_esm, read_esm, .is_final = true};

static const struct nas_form *const forms[NAS_KINDS] = {
    [NAS_KIND_OCTETS] = &octets_form,
    [NAS_KIND_NUMBER] = &nas_number_form,
    [NAS_KIND_FLAG] = &nas_flag_form,
    [NAS_KIND_CAUSE] = &nas_cause_form,
    [NAS_KIND_PARTS] = &nas_parts_form,
    [NAS_KIND_TIMER] = &nas_timer_form,
    [NAS_KIND_TIMER_3] = &nas_timer_form,
    [NAS_KIND_T3412_EXTENDED] = &nas_timer_form,
    [NAS_KIND_IDENTITY] = &nas_identity_form,
    [NAS_KIND_GUTI] = &nas_guti_form,
    [NAS_KIND_TAI] = &nas_area_form,
    [NAS_KIND_LAI] = &nas_area_form,
    [NAS_KIND_TAI_LIST] = &nas_tai_list_form,
    [NAS_KIND_PLMN_LIST] = &nas_plmn_list_form,
    [NAS_KIND_EMERGENCY_NUMBERS] = &emergency_numbers_form,
    [NAS_KIND_BEARER_STATUS] = &nas_bearer_status_form,
    [NAS_KIND_NETWORK_NAME] = &nas_network_name_form,
    [NAS_KIND_TIME_ZONE] = &nas_time_zone_form,
    [NAS_KIND_TIME] = &nas_time_form,
    [NAS_KIND_APN] = &nas_apn_form,
    [NAS_KIND_PDN_ADDRESS] = &nas_pdn_address_form,
    [NAS_KIND_QOS] = &nas_rates_form,
    [NAS_KIND_EXTENDED_QOS] = &nas_extended_rates_form,
    [NAS_KIND_AMBR] = &nas_rates_form,
    [NAS_KIND_EXTENDED_AMBR] = &nas_extended_rates_form,
    [NAS_KIND_TFT] = &tft_form,
    [NAS_KIND_PCO] = &pco_form,
    [NAS_KIND_ESM] = &esm_form,
    [NAS_KIND_LOOP_SCALING] = &nas_loop_scaling_form,
};

bool nas_kind_is_text(enum nas_kind kind)
{
    return forms[kind]->is_text;
}

static bool reads_back(const json_t *json, const struct nas_shown *shown)
{
    uint8_t buffer[UINT8_MAX];
    struct writer out = WRITER_ON(buffer);
    struct nas_reading reading = {shown->ie, shown->direction, &out, NULL};
    return forms[shown->ie->kind]->read(json, &reading) && !out.failed &&
           bytes_equal(written(&out), shown->octets);
}

json_t *nas_value_to_json(const struct nas_ie *ie, const void *value, enum direction direction)
{
    const struct nas_form *form = forms[ie->kind];
    struct nas_shown shown = {ie, direction, value, {0}};
    uint8_t buffer[UINT8_MAX];
    struct writer out = WRITER_ON(buffer);
    if (ie->codec == &nas_bytes_codec)
        shown.octets = *(const struct bytes *)value;
    else if (ie->codec->encode(value, &out) && !out.failed)
        shown.octets = written(&out);
    else
        return json_null();
    json_t *json = form->show(&shown);
    if (json && (form->is_final || reads_back(json, &shown)))
        return json;
    json_decref(json);
    json = hex_string_json(shown.octets);
    return form->is_text ? json_with(json_object(), "hex", json) : json;
}

static bool is_hex(const char *text)
{
    return *text && !text[strspn(text, "0123456789abcdefABCDEF :")];
}

bool nas_value_from_json(const json_t *json, const struct nas_reading *reading)
{
    const struct nas_form *form = forms[reading->ie->kind];
    const json_t *hex = nas_member(json, "hex");
    if (hex && json_object_size(json) > 1)
        return nas_expected(reading->error,
                            "either \"hex\" or named fields; set the others to null");
    if (hex)
        return read_octets(hex, reading) || fault_at_key(reading->error, "hex");
    if (!form->is_text && is_hex(text_of(json)))
        return read_octets(json, reading);
    return form->read(json, reading);
}

bool nas_has_rates(const struct nas_field *field)
{
    return field->ie->kind == NAS_KIND_QOS || field->ie->kind == NAS_KIND_AMBR;
}

const struct nas_field *nas_extension_of(const struct nas_schema *schema,
                                         const struct nas_field *field)
{
    enum nas_kind kind =
        field->ie->kind == NAS_KIND_QOS ? NAS_KIND_EXTENDED_QOS : NAS_KIND_EXTENDED_AMBR;
    for (const struct nas_field *later = field; later < schema->fields + schema->count; later++)
        if (later->ie->kind == kind)
            return later;
    return NULL;
}
