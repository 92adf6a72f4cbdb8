/* The one description of each message, which drives decoding, encoding and JSON. */
#pragma once

#include "nas/message.h"

/* The kind of a value, which decides how it is shown. */
enum nas_kind {
    NAS_KIND_OCTETS,
    NAS_KIND_NUMBER, /* perhaps with `names` */
    NAS_KIND_FLAG,
    NAS_KIND_CAUSE,
    NAS_KIND_PARTS,
    NAS_KIND_TIMER,
    NAS_KIND_TIMER_3,
    NAS_KIND_T3412_EXTENDED,
    NAS_KIND_IDENTITY,
    NAS_KIND_GUTI,
    NAS_KIND_TAI,
    NAS_KIND_LAI,
    NAS_KIND_TAI_LIST,
    NAS_KIND_PLMN_LIST,
    NAS_KIND_EMERGENCY_NUMBERS,
    NAS_KIND_BEARER_STATUS,
    NAS_KIND_NETWORK_NAME,
    NAS_KIND_TIME_ZONE,
    NAS_KIND_TIME,
    NAS_KIND_APN,
    NAS_KIND_PDN_ADDRESS,
    NAS_KIND_QOS,
    NAS_KIND_EXTENDED_QOS,
    NAS_KIND_AMBR,
    NAS_KIND_EXTENDED_AMBR,
    NAS_KIND_TFT,
    NAS_KIND_PCO,
    NAS_KIND_ESM,
    NAS_KIND_LOOP_SCALING,
    NAS_KINDS
};

/* Some bits of a value: a flag if there is one, else a number or a set. A NULL name ends a list. */
struct nas_part {
    const char *name;
    uint8_t octet, mask;
    bool algorithms; /* bit 8 stands for algorithm 0, and bit 1 for algorithm 7 */
    const struct choice *names;
};

/* Turns the value part of an IE into its C type and back. False means that it is not valid. */
struct nas_codec {
    bool (*decode)(struct bytes octets, struct arena *arena, void *value);
    bool (*encode)(const void *value, struct writer *out);
    /* The size of the C type. 0 for a pointer or `struct bytes`, which can be absent by itself. */
    uint16_t size;
    bool has_text; /* it takes up to NAS_TEXT_ROOM from the arena */
};

#define NAS_TEXT_ROOM(octets) (3 * (size_t)(octets) + 16)

/* A type of IE, TS 24.301 9.9. */
struct nas_ie {
    enum nas_kind kind;
    const struct nas_codec *codec;
    uint8_t min; /* octets of value; exactly so many in the formats V and TV */
    uint8_t max; /* 0 where a longer value is acceptable */
    const struct choice *names;
    const struct nas_part *parts;
};

/* TS 24.007 11.2.1.1 */
enum nas_format {
    NAS_BITS,      /* mandatory: bits of a new octet */
    NAS_MORE_BITS, /* mandatory: bits of the same octet */
    NAS_V,
    NAS_LV,
    NAS_LV_E,
    NAS_REST, /* mandatory: all that is left */
    NAS_TV_HALF,
    NAS_TV,
    NAS_TLV,
    NAS_TLV_E,
};

/* A row of a message's table. The mandatory rows come first. */
struct nas_field {
    const char *name;
    const struct nas_ie *ie;
    uint16_t offset; /* within the message's member of the union */
    uint8_t format;
    uint8_t iei;    /* in the high half for NAS_TV_HALF */
    uint8_t mask;   /* for bits */
    uint16_t modes; /* if not 0, the test loop modes in which the field exists, by bit */
};

enum { NAS_FIELDS_MAX = 64 };

struct nas_schema {
    const char *name;
    const struct nas_field *fields;
    uint16_t size; /* of the message's member of the union */
    uint8_t count;
    uint8_t protocol, code;
    uint8_t directions; /* by bit */
};

#define NAS_FIRST_EMM NAS_ATTACH_REQUEST
#define NAS_FIRST_ESM NAS_ACTIVATE_DEFAULT_BEARER_REQUEST
#define NAS_FIRST_TC NAS_CLOSE_UE_TEST_LOOP

extern const struct nas_schema nas_emm_schemas[NAS_FIRST_ESM - NAS_FIRST_EMM],
    nas_esm_schemas[NAS_FIRST_TC - NAS_FIRST_ESM], nas_tc_schemas[NAS_TYPES - NAS_FIRST_TC];

/* For an invalid type, it returns a schema with no fields and no directions. */
const struct nas_schema *nas_schema_of(enum nas_type type);

static inline bool nas_field_is_bits(const struct nas_field *field)
{
    return field->format <= NAS_MORE_BITS;
}

static inline bool nas_field_is_optional(const struct nas_field *field)
{
    return field->format >= NAS_TV_HALF;
}

/* `mode` is the first octet after the message type. */
static inline bool nas_field_applies(const struct nas_field *field, uint8_t mode)
{
    return !field->modes || (mode < 16 && field->modes >> mode & 1);
}

static inline uint8_t nas_bits_get(uint8_t octet, uint8_t mask)
{
    return (octet & mask) >> __builtin_ctz(mask);
}

/* False if the value does not fit. */
static inline bool nas_bits_put(uint8_t *octet, uint8_t mask, uint64_t value)
{
    *octet |= value << __builtin_ctz(mask) & mask;
    return value <= nas_bits_get(mask, mask);
}

/* The field's C value, or NULL if the message does not have it. */
const void *nas_field_value(const struct nas_message *message, const struct nas_field *field);

void nas_write_header(enum nas_type type, uint8_t ebi, uint8_t pti, struct writer *out);

/*
 * Frame a value that is written between the two calls: a whole octet for a field of bits or half
 * an octet. The first returns where it starts. The second is false if the format cannot hold it.
 */
size_t nas_field_open(const struct nas_field *field, struct writer *out);
bool nas_field_close(const struct nas_field *field, size_t start, struct writer *out);
