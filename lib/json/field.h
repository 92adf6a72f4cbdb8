/*
 * JSON to C structs and back, by tables. A table is an array of fields that ends with {0}:
 *
 *   static const struct field fields[] = {
 *       {FIELD(struct args, imsi, imsi), .required = true},
 *       {FIELD(struct args, count, integer), .min = 1, .max = 100},
 *       {FIELD_AS("timer", struct args, t3412, duration), .may_be_never = true},
 *       {FIELD(struct args, mode, choice), .choices = modes, NULL_IS(NOT_SET)},
 *       {FIELD(struct args, qos, object), .members = qos_fields},
 *       {0},
 *   };
 *
 * Reading changes only the members whose keys are there, and may stop half way: read into a copy.
 */
#pragma once

#include <jansson.h>

#include "lib/base/bytes.h"
#include "lib/base/choice.h"
#include "lib/base/invalid.h"

struct field;

struct reading {
    /* Any scalar may be a string, as from YAML or a query; "", "~" and "null" are then null. */
    bool text;
    /* fields_read sets them for a table with the key "force", and for the tables inside it. */
    bool may_force, forced;
    /* A struct like the target, from which a null restores a member. May be NULL. */
    const void *defaults;
    const void *context; /* for kinds and hooks of the caller's own */
};

/* `value` is the member. `read` is not called for a null; `write` gives NULL when out of memory. */
struct kind {
    bool (*read)(const struct field *field, json_t *json, void *value,
                 const struct reading *reading, struct error *error);
    json_t *(*write)(const struct field *field, const void *value);
};

/* Defines a kind by the expressions that its two functions return. */
#define KIND(name, read, write)                                                                    \
    static bool read_##name(const struct field *field UNUSED, json_t *json, void *value,           \
                            const struct reading *reading UNUSED, struct error *error)             \
    {                                                                                              \
        return read;                                                                               \
    }                                                                                              \
    static json_t *write_##name(const struct field *field UNUSED, const void *value)               \
    {                                                                                              \
        return write;                                                                              \
    }                                                                                              \
    const struct kind kind_##name = {read_##name, write_##name}

/* The kinds, each with the member's C type and what it takes from the field. */
extern const struct kind kind_integer, /* any integer; min, max (0: what the member holds) */
    kind_boolean,                      /* bool or any integer */
    kind_real,                         /* double; min, max */
    kind_choice,                       /* any integer; choices, names, or name_of and max */
    kind_rate,                         /* uint64_t in bit/s: 384000 or "20 Gbps" */
    kind_duration,                     /* usec: "200ms"; min, max, may_be_never */
    kind_text,                         /* char[]; min is the shortest length */
    kind_hex,                          /* uint8_t[], all of it */
    kind_octets,                       /* uint8_t[], any part of it; COUNTED, min */
    kind_imsi,                         /* imsi_t */
    kind_msisdn,                       /* msisdn_t */
    kind_plmn,                         /* struct plmn */
    kind_ip,                           /* struct ip; max is 4 or 6 for only that family */
    kind_prefix,                       /* struct prefix */
    kind_json,                         /* json_t *, borrowed, for the caller to look at */
    kind_object,                       /* a struct; members */
    kind_list;                         /* an array; item, COUNTED, min, prepare */

struct field {
    const char *key;
    const struct kind *kind;
    size_t offset, size;

    int64_t min; /* the member is signed if this, `unset` or a choice is negative */
    uint64_t max;
    uint32_t forced_max; /* with "force", any number from 0 to this is taken, also for a choice */
    int64_t unset;
    bool nullable; /* an integer member that equals `unset` is null */
    bool required;
    bool secret;       /* never written */
    bool may_be_never; /* "deactivated" */
    bool or_code;      /* a choice whose value is the specification's code may be given by that */

    const struct choice *choices;
    const char *const *names;               /* by value; ends with NULL */
    const char *(*name_of)(unsigned value); /* for 0 to `max`; NULL where there is a gap */
    const struct field *members;

    const struct field *item;
    ptrdiff_t count_offset; /* from the array. A list without COUNTED ends at a zeroed item. */
    size_t count_size;
    /* Gives an item, which is zeroed, its defaults before `json` is read onto it. */
    void (*prepare)(void *item, json_t *json, const struct reading *reading);
};

#define SIZE_OF_MEMBER(type, member) sizeof(((type *)0)->member)
#define FIELD_AS(name, type, member, of_kind)                                                      \
    .key = name, .kind = &kind_##of_kind, .offset = offsetof(type, member),                        \
    .size = SIZE_OF_MEMBER(type, member)
#define FIELD(type, member, of_kind) FIELD_AS(#member, type, member, of_kind)
#define NULL_IS(value) .nullable = true, .unset = (int64_t)(value)
#define COUNTED(type, array, count)                                                                \
    .count_offset = (ptrdiff_t)offsetof(type, count) - (ptrdiff_t)offsetof(type, array),           \
    .count_size = SIZE_OF_MEMBER(type, count)
/* As in `.item = &(const struct field){ITEM(uint16_t, integer), .max = 9}`. */
#define ITEM(type, of_kind) .kind = &kind_##of_kind, .size = sizeof(type)

/* `reading` may be NULL. An error has the pointer to the value at fault. */
bool fields_read(const struct field *fields, json_t *json, void *target,
                 const struct reading *reading, struct error *error);
bool field_read(const struct field *field, json_t *json, void *value, const struct reading *reading,
                struct error *error);

/* NULL when out of memory. */
json_t *fields_write(const struct field *fields, const void *source);

const struct field *field_find(const struct field *fields, const char *key);
bool field_has_choice(const struct field *field, const char *name);
bool field_is_null(const struct field *field, const json_t *json, const struct reading *reading);

/* For kinds: an integer member of any size. */
int64_t field_load(const struct field *field, const void *value);
void field_store(const struct field *field, void *value, int64_t number);

/* For kinds: the member that COUNTED names. */
size_t field_count(const struct field *field, const void *array);
void field_set_count(const struct field *field, void *array, size_t count);
