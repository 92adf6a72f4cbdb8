/* How each kind of NAS value looks in JSON. For the nas_json files only. */
#pragma once

#include "lib/json/readers.h"
#include "nas/ie_types.h"
#include "nas/json/message.h"
#include "nas/qos.h"
#include "nas/schema.h"

struct nas_shown {
    const struct nas_ie *ie;
    enum direction direction;
    const void *value;
    struct bytes octets; /* the same value, coded */
};

struct nas_reading {
    const struct nas_ie *ie;
    enum direction direction;
    struct writer *out;
    struct error *error;
};

struct nas_form {
    json_t *(*show)(const struct nas_shown *shown); /* NULL has it shown as hex */
    bool (*read)(const json_t *json, const struct nas_reading *reading);
    bool is_text;  /* a string could be taken for hex, so it never is */
    bool is_final; /* what it shows need not be read back and compared */
};

extern const struct nas_form nas_number_form, nas_flag_form, nas_cause_form, nas_parts_form,
    nas_timer_form, nas_bearer_status_form, nas_loop_scaling_form;
extern const struct nas_form nas_identity_form, nas_guti_form, nas_area_form, nas_tai_list_form,
    nas_plmn_list_form, nas_apn_form, nas_pdn_address_form;
extern const struct nas_form nas_network_name_form, nas_time_zone_form, nas_time_form;
extern const struct nas_form nas_rates_form, nas_extended_rates_form;

json_t *nas_value_to_json(const struct nas_ie *ie, const void *value, enum direction direction);
bool nas_value_from_json(const json_t *json, const struct nas_reading *reading);

/* Parts of the schema of messages. */
bool nas_kind_is_text(enum nas_kind kind);
json_t *nas_hex_schema(void);
json_t *nas_time_schema(void);
json_t *nas_cause_schema(const struct choice *names);
json_t *nas_timer_schema(enum nas_kind kind);
json_t *nas_rates_schema(enum nas_kind kind);
extern const char *const nas_tai_list_types[];

#define NAS_SKIPPED_KEY "unknown_ies"

/* A NAS message container is shown as hex, and under this key also as what it holds. */
#define NAS_SMS_KEY "sms"

static inline bool nas_holds_sms(const struct nas_field *field)
{
    return field->ie == &nas_sms_container_ie;
}

bool nas_has_rates(const struct nas_field *field);

/* The row of the IE that extends these rates; NULL if the message has none. */
const struct nas_field *nas_extension_of(const struct nas_schema *schema,
                                         const struct nas_field *field);

/* EPS QoS or APN-AMBR together with its extended IE. */
json_t *nas_rates_to_json(enum nas_kind kind, struct bytes ie, struct bytes extended);
bool nas_rates_from_json(const json_t *json, enum nas_kind kind, struct coded_rates *coded,
                         struct error *error);

#define NAS_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Refuses what is not an object, or has any other key. */
bool nas_only_keys(const json_t *json, const char *const *keys, struct error *error);

/* Takes a name, or a number up to `max`. `names` may be NULL. */
bool nas_code_from_json(const json_t *json, const struct choice *names, uint32_t max,
                        uint32_t *code, struct error *error);
json_t *nas_code_to_json(const struct choice *names, uint32_t code);

/* NULL if it is missing or null. */
static inline const json_t *nas_member(const json_t *object, const char *key)
{
    const json_t *member = json_object_get(object, key);
    return json_is_null(member) ? NULL : member;
}

static inline bool nas_number_at(const json_t *object, const char *key, uint32_t max,
                                 uint32_t *value, struct error *error)
{
    return number_up_to(nas_member(object, key), max, value, error) || fault_at_key(error, key);
}

static inline bool nas_expected(struct error *error, const char *what)
{
    return invalid("give %s", what);
}

static inline bool nas_expected_at(struct error *error, const char *key, const char *what)
{
    nas_expected(error, what);
    return fault_at_key(error, key);
}

/* Codes a C value. If it cannot be, the error says what was expected. */
static inline bool nas_put(const struct nas_reading *reading, const void *value,
                           const char *expected)
{
    return reading->ie->codec->encode(value, reading->out) ||
           nas_expected(reading->error, expected);
}
