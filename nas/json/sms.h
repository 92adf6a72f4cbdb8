/*
 * Short messages as JSON, one object for each layer:
 *
 *   {"message": "cp-data", "ti": 0, "ti_flag": false,
 *    "rp": {"message": "rp-data", "reference": 1, "destination": "+15550000",
 *           "tp": {"message": "sms-submit", "to": "+15550100", "text": "Hello"}}}
 *
 * "rp" and "tp" are hex where they cannot be decoded, and may be given so.
 */
#pragma once

#include "lib/json/field.h"
#include "nas/sms/content.h"
#include "nas/sms/relay.h"

/* The key under which an EMM message shows the ESM or CP message of this name. */
static inline const char *nas_carried_key(const char *name)
{
    return sms_cp_name_like(name) ? "sms" : "esm";
}

/* False if it is no CP message. Else `*json` is set, to NULL when out of memory. */
bool sms_to_json(struct bytes container, enum direction direction, json_t **json);
bool sms_from_json(json_t *json, enum direction direction, struct writer *out, struct error *error);
json_t *sms_schema(void);

json_t *sms_tpdu_json(const struct sms_tpdu *tpdu);

/* A request, with room for what it points to. Its text stays in the JSON that it was read from. */
struct sms_draft {
    struct sms_request is;
    uint8_t tpdu[SMS_TPDU_MAX], data[SMS_PARTS_MAX * SMS_SEPTETS_MAX];
};

/* The body of a call that sends a message in this direction. */
bool sms_request_from_json(json_t *json, enum direction direction, struct sms_draft *draft,
                           struct error *error);

/* For the two files that implement this. */

/* A field, and as bits the types of message that have it. A table of them ends with {0}. */
struct sms_row {
    unsigned types;
    struct field field;
};

enum { SMS_ROWS_MAX = 32 };

extern const struct kind kind_sms_address;

/* The bit of the type that "message" names; all bits if it names none. */
unsigned sms_types_named(const json_t *json, const struct choice *names);
bool sms_rows_read(const struct sms_row *rows, unsigned types, json_t *json, void *target,
                   struct error *error);

/* Leaves out what is null. */
json_t *sms_rows_write(const struct sms_row *rows, unsigned type, const void *source);

/* `special` has the schemas of the keys whose kind does not give one. */
json_t *sms_rows_schema(const struct sms_row *rows, json_t *special);

bool sms_tpdu_from_json(json_t *json, enum direction direction, struct writer *out,
                        struct error *error);
json_t *sms_tpdu_schema(void);
