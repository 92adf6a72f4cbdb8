/*
 * The notation of the tables. TYPE(x) defines s1ap_x_type, and other descriptions call it x. A
 * `tag` names the struct s1ap_tag. Fields stand in the order of the ASN.1.
 */
#pragma once

#include "lib/base/macros.h"
#include "s1ap/types.h"

#define TYPE(name) const struct s1ap_type s1ap_##name##_type
#define LOCAL_TYPE(name) static TYPE(name)

/* The type has no extension marker, or has one. */
#define CLOSED false
#define OPEN true

#define SIZE_IF_MANDATORY(member) sizeof(member)
#define SIZE_IF_OPTIONAL(member) sizeof(member)
#define SIZE_IF_POINTER(member) sizeof(*(member))

#define MEMBER(parent, member, type, presence, id, criticality)                                    \
    {                                                                                              \
#member, &s1ap_##type##_type, offsetof(parent, member),                                    \
            SIZE_IF_##presence(((parent *)0)->member), id, S1AP_##criticality, S1AP_##presence     \
    }

/* A component of a SEQUENCE or an alternative of a CHOICE. */
#define FIELD(tag, member, type) MEMBER(struct s1ap_##tag, member, type, MANDATORY, 0, REJECT)
#define OPTIONAL(tag, member, type) MEMBER(struct s1ap_##tag, member, type, OPTIONAL, 0, REJECT)
#define POINTER(tag, member, type) MEMBER(struct s1ap_##tag, member, type, POINTER, 0, REJECT)

/* The only component of an ASN.1 wrapper type that has no struct of its own in C. */
#define WRAPPED(c_type, type)                                                                      \
    {                                                                                              \
        NULL, &s1ap_##type##_type, 0, sizeof(c_type), 0, 0, S1AP_MANDATORY                         \
    }

#define EXTENSION(tag, member, type, presence, id, criticality)                                    \
    MEMBER(struct s1ap_##tag, member, type, presence, id, criticality)

/* An IE of the message whose struct is THIS. */
#define IE(id, criticality, presence, member, type)                                                \
    MEMBER(THIS, member, type, presence, id, criticality)

/* The two IEs that open most messages about a UE. */
#define UE_IDS(criticality)                                                                        \
    IE(0, criticality, MANDATORY, mme_ue_id, mme_ue_id),                                           \
        IE(8, criticality, MANDATORY, enb_ue_id, enb_ue_id)

#define FIELDS(...)                                                                                \
    {                                                                                              \
        (const struct s1ap_field[]){__VA_ARGS__},                                                  \
            COUNT_OF(((const struct s1ap_field[]){__VA_ARGS__}))                                   \
    }
#define NAMES(...)                                                                                 \
    .names = (const char *const[]){__VA_ARGS__, NULL},                                             \
    .name_count = COUNT_OF(((const char *const[]){__VA_ARGS__}))

/* The rest are initialisers of a struct s1ap_type. */
#define RANGE(kind, low, high, marker)                                                             \
    .form = S1AP_FORM_##kind, .min = (low), .max = (high), .extensible = (marker)
#define INTEGER(low, high) RANGE(INTEGER, low, high, CLOSED)
#define BITS(count) RANGE(BITS, count, count, CLOSED)
#define ENUMERATED(root_count, marker, ...)                                                        \
    RANGE(ENUMERATED, 0, (root_count)-1, marker), NAMES(__VA_ARGS__)

/* SEQUENCE adds optional iE-Extensions and an extension marker, as nearly all of S1AP's have. */
#define PLAIN_SEQUENCE(marker, ...)                                                                \
    .form = S1AP_FORM_SEQUENCE, .extensible = (marker), .fields = FIELDS(__VA_ARGS__)
#define SEQUENCE(...) PLAIN_SEQUENCE(OPEN, __VA_ARGS__), .contained = true
#define EXTENSIONS(...) .ies = FIELDS(__VA_ARGS__)
#define CHOICE(root_count, ...)                                                                    \
    RANGE(CHOICE, 0, (root_count)-1, OPEN), .fields = FIELDS(__VA_ARGS__)

#define ITEM(tag, type, id, criticality)                                                           \
    {                                                                                              \
        NULL, &s1ap_##type##_type, 0, sizeof(*((struct s1ap_##tag *)0)->items), id,                \
            S1AP_##criticality, S1AP_MANDATORY                                                     \
    }
#define LIST(tag, high, type)                                                                      \
    RANGE(LIST, 1, high, CLOSED), .fields = FIELDS(ITEM(tag, type, 0, REJECT))
#define CONTAINERS(tag, high, type, id, criticality)                                               \
    RANGE(LIST, 1, high, CLOSED), .contained = true,                                               \
                                  .fields = FIELDS(ITEM(tag, type, id, criticality))

#define MESSAGE(...) .form = S1AP_FORM_SEQUENCE, .size = sizeof(THIS), .ies = FIELDS(__VA_ARGS__)
