/* How a type is described, once, for the decoder, the encoder and JSON. */
#pragma once

#include "s1ap/s1ap.h"

/* Each form is a kind of ASN.1 type together with the C type that holds it. */
enum s1ap_form {
    S1AP_FORM_INTEGER,    /* unsigned, of any size: from `min` to `max` */
    S1AP_FORM_BITS,       /* the same, for a string of `max` bits */
    S1AP_FORM_ENUMERATED, /* the same; `max` is the last value of the root */
    S1AP_FORM_BOOLEAN,    /* bool: an ENUMERATED of no and yes */
    S1AP_FORM_FLAG,       /* bool: an optional ENUMERATED of one value */
    S1AP_FORM_RATE,       /* uint64_t: a BitRate, which stops at S1AP_RATE_MAX */
    S1AP_FORM_HIGH_RATE,  /* the same uint64_t: its ExtendedBitRate, present above that */
    S1AP_FORM_OCTETS,     /* struct bytes: `min` to `max` octets, or any number if `max` is 0 */
    S1AP_FORM_TEXT,       /* the same, for a PrintableString */
    S1AP_FORM_OPAQUE,     /* struct bytes: the whole of an open type */
    S1AP_FORM_PLMN,
    S1AP_FORM_IMSI,
    S1AP_FORM_ADDRESS,
    S1AP_FORM_CAUSE,
    S1AP_FORM_ENB_ID,
    S1AP_FORM_GNB_ID,
    S1AP_FORM_SEQUENCE,
    S1AP_FORM_CHOICE, /* `max` is the last alternative of the root */
    S1AP_FORM_LIST,   /* S1AP_LIST: 1 to `max` of the one field */
};

#define S1AP_RATE_MAX 10000000000ULL
#define S1AP_HIGH_RATE_MAX 4000000000000ULL

/* Set in the `mcc` of a PLMN that is not decimal; `mcc` and `mnc` then hold its nibbles. */
enum { S1AP_PLMN_NOT_DECIMAL = 0xf000 };

/* The IEs that name a UE's connection. */
enum {
    S1AP_IE_MME_UE_ID = 0,
    S1AP_IE_ENB_UE_ID = 8,
    S1AP_IE_SOURCE_MME_UE_ID = 88,
    S1AP_IE_UE_IDS = 99,
};

enum s1ap_presence {
    S1AP_MANDATORY,
    S1AP_POINTER,  /* optional, and held by a pointer */
    S1AP_OPTIONAL, /* optional; absent if empty or 0: octets, a list, a flag or a rate */
};

struct s1ap_field {
    const char *name; /* NULL where the parent is a mere wrapper, which C and JSON do not show */
    const struct s1ap_type *type;
    uint16_t offset, size; /* the size is the value's, also where a pointer holds it */
    uint16_t id;           /* with `criticality`, for a field that stands in a container */
    uint8_t criticality, presence;
};

struct s1ap_fields {
    const struct s1ap_field *items;
    unsigned count; /* at most 32 */
};

struct s1ap_type {
    enum s1ap_form form;
    bool extensible; /* has "..." */
    bool contained;  /* a SEQUENCE ends in iE-Extensions; a list is of single containers */
    bool relayed;    /* the struct starts with `struct bytes encoded` */
    uint64_t min, max;
    struct s1ap_fields fields;
    struct s1ap_fields ies; /* of a message, or the extensions of a SEQUENCE */
    const char *const *names;
    unsigned name_count;
    size_t size; /* of a message's struct */
};

S1AP_LIST(s1ap_any_list, void);

/* Parts of a received SEQUENCE or list that its struct cannot hold, kept for encoding it again. */
struct s1ap_kept {
    const struct s1ap_kept *next;
    const struct s1ap_type *type;
    uintptr_t place;
    struct s1ap_ies ies;     /* as in struct s1ap_pdu */
    unsigned addition_count; /* X.691 19.7: extension additions, by their bitmap and open types */
    uint64_t addition_map;
    struct bytes additions;
};

/* Adds an empty record for the value at `value`; NULL when the arena is used up. */
struct s1ap_kept *s1ap_keep(struct s1ap_pdu *pdu, const struct s1ap_type *type, const void *value,
                            struct arena *arena);

/* The record for that value, or an empty one. */
const struct s1ap_kept *s1ap_kept_for(const struct s1ap_pdu *pdu, const struct s1ap_type *type,
                                      const void *value);

/* A message without fields of its own has an empty description. */
const struct s1ap_type *s1ap_type_of(enum s1ap_message type);

/* The enumeration of a group's causes; NULL if there is no such group. */
const struct s1ap_type *s1ap_causes_of(enum s1ap_cause_group group);

/* Whether the PDU holds `body` in place of IEs. */
static inline bool s1ap_is_opaque(enum s1ap_message type)
{
    return type == S1AP_UNKNOWN_MESSAGE || type == S1AP_PRIVATE_MESSAGE;
}

static inline unsigned s1ap_enb_id_bits(enum s1ap_enb_type type)
{
    static const uint8_t bits[] = {20, 28, 18, 21};
    return bits[type];
}

static inline uint64_t s1ap_load(const void *value, size_t size)
{
    switch (size) {
    case 1:
        return *(const uint8_t *)value;
    case 2:
        return *(const uint16_t *)value;
    case 4:
        return *(const uint32_t *)value;
    default:
        return *(const uint64_t *)value;
    }
}

static inline void s1ap_store(void *value, size_t size, uint64_t number)
{
    if (size == 1)
        *(uint8_t *)value = number;
    else if (size == 2)
        *(uint16_t *)value = number;
    else if (size == 4)
        *(uint32_t *)value = number;
    else
        *(uint64_t *)value = number;
}

static inline struct s1ap_any_list s1ap_list_at(const void *value)
{
    struct s1ap_any_list list;
    memcpy(&list, value, sizeof list);
    return list;
}

static inline const void *s1ap_item(const struct s1ap_type *type, struct s1ap_any_list list,
                                    size_t index)
{
    return (const char *)list.items + index * type->fields.items->size;
}

/* The value of a field of the struct at `parent`; NULL if it is absent. */
static inline const void *s1ap_value(const struct s1ap_field *field, const void *parent)
{
    const void *value = (const char *)parent + field->offset;
    if (field->presence == S1AP_MANDATORY)
        return value;
    if (field->presence == S1AP_POINTER) {
        memcpy(&value, value, sizeof value);
        return value;
    }
    switch (field->type->form) {
    case S1AP_FORM_FLAG:
        return *(const bool *)value ? value : NULL;
    case S1AP_FORM_HIGH_RATE:
        return *(const uint64_t *)value > S1AP_RATE_MAX ? value : NULL;
    case S1AP_FORM_LIST:
        return s1ap_list_at(value).count ? value : NULL;
    default:
        return ((const struct bytes *)value)->data ? value : NULL;
    }
}

/* The same for the IE at `index` of a message's description. */
static inline const void *s1ap_ie_value(const struct s1ap_pdu *pdu, const struct s1ap_type *type,
                                        unsigned index)
{
    return pdu->lacking >> index & 1 ? NULL : s1ap_value(&type->ies.items[index], &pdu->body);
}

/* Where to put a field's value. One held by a pointer is made in the arena, or is NULL. */
static inline void *s1ap_make_value(const struct s1ap_field *field, void *parent,
                                    struct arena *arena)
{
    void *member = (char *)parent + field->offset;
    if (field->presence != S1AP_POINTER)
        return member;
    void *value = arena_take(arena, field->size);
    memcpy(member, &value, sizeof value);
    return value;
}
