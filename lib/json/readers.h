/*
 * Plain values out of JSON, for code that has no table of fields. They share their code with the
 * kinds of field.h, so they take the same values and give the same errors. `json` may be NULL.
 */
#pragma once

#include <jansson.h>

#include "lib/base/address.h"
#include "lib/base/choice.h"
#include "lib/base/identity.h"
#include "lib/base/invalid.h"
#include "lib/base/msisdn.h"
#include "lib/base/usec.h"

/* Empty unless it is a string without a NUL. */
const char *text_of(const json_t *json);

/* Keys have underscores and names have hyphens, so a name may be written with either. */
bool choice_is_spelt(const char *name, const char *text);

/* Whether the object has this key, with a value other than null. */
static inline bool key_is_given(const json_t *object, const char *key)
{
    return json_object_get(object, key) && !json_is_null(json_object_get(object, key));
}

/* 1e6 is an integer too, as in JSON Schema. With `text`, so are "15" and "0xf". */
bool integer_of(const json_t *json, bool text, int64_t *number);

bool integer_from_json(const json_t *json, int64_t min, int64_t max, int64_t *value,
                       struct error *error);
bool number_up_to(const json_t *json, uint32_t max, uint32_t *value, struct error *error);
bool boolean_from_json(const json_t *json, bool *value, struct error *error);
bool rate_from_json(const json_t *json, uint64_t *rate, struct error *error);
bool duration_from_json(const json_t *json, bool may_be_never, usec *duration, struct error *error);

/* By name, from a table or from a list that ends with NULL. */
bool choice_from_json(const json_t *json, const struct choice *choices, uint8_t *value,
                      struct error *error);
bool choice_among(const json_t *json, const char *const *names, uint8_t *index,
                  struct error *error);

/* Appends at least `min` octets, and at most what there is room for. */
bool hex_from_json(const json_t *json, size_t min, struct writer *out, struct error *error);
bool hex_exactly(const json_t *json, void *octets, size_t size, struct error *error);

bool imsi_from_json(const json_t *json, imsi_t *imsi, struct error *error);
bool msisdn_from_json(const json_t *json, msisdn_t *msisdn, struct error *error);
bool plmn_from_json(const json_t *json, struct plmn *plmn, struct error *error);
bool guti_from_json(const json_t *json, struct guti *guti, struct error *error);

/* `version` is 4, 6, or 0 for either. */
bool ip_from_json(const json_t *json, unsigned version, struct ip *ip, struct error *error);
