#include "s1ap/json/radio_capability.h"

#include <stdlib.h>

#include "lib/base/macros.h"
#include "lib/json/schema_parts.h"
#include "lib/json/values.h"
#include "s1ap/per.h"

/*
 * Later categories are in a chain of extensions. Unaligned PER has no lengths to jump by, so all
 * before them has to be walked. A layout says as much of an ASN.1 type as that takes:
 *
 *   7      seven bits; also a SEQUENCE of seven OPTIONAL {supported}
 *   {a ?b} a SEQUENCE, with b OPTIONAL. {+a} has an extension marker
 *   [64 a] a SEQUENCE (SIZE (1..64)) OF a
 *   e3     an extensible ENUMERATED, of three bits in its root
 *   b32    a BIT STRING (SIZE (1..32))
 *   o      an OCTET STRING
 *   g      the CHOICE supportedCellGrouping
 *   R      the release. A to I are the rows of `categories`, and N is the next row of `chain`
 */
#define MEASURED_BAND "{[64 1] ?[64 1]}"
#define CA_CLASSES "?[16 {e3 ?1}] ?[16 {e3 ?2}]"
#define PHY_V1020 "{?0 ?0 ?0 ?0 ?0 ?0 ?[64 1]}"
#define MODE_V1060 "{+?" PHY_V1020 " ?32 ?0 ?0}"
#define MODE_V1130 "{+?7 ?1 ?3}"
#define COMBINATION_R11 "{+[64 {8 " CA_CLASSES " ?2}] ?b32 ?0 ?0 " MEASURED_BAND "}"
#define PHY_V1250 "{?0 ?0 ?2 ?0 ?0 ?0 ?0 ?0 ?0 ?0 ?[8 {+7}]}"
#define COMBINATION_V1250 "{+?{?0 ?g} ?b8 ?b64}"
#define MODE_V1250 "{?" PHY_V1250 " ?9}"
#define COMBINATION_V1270 "{?[64 [16 [5 {?0 ?2 ?2}]]]}"

static const char *const chain[] = {
    /* UE-EUTRA-Capability */
    "{R A {+9 ?4} 2 [64 7] [64 " MEASURED_BAND "] ?32"
    " {?[64 e4] ?[64 e4] ?[64 e4] ?[64 e4] ?{[64 e4] 1} ?{[32 e5] 2} ?{[32 e5] 2}} ?N}",
    /* v920 */ "{2 2 ?0 ?1 ?0 3 3 1 ?N}",
    /* v940 */ "{?o ?N}",
    /* v1020 */
    "{?B ?" PHY_V1020 " ?[128 [64 {6 " CA_CLASSES "}]] ?[128 " MEASURED_BAND "] ?32 ?0 ?2 ?0 ?N}",
    /* v1060 */ "{?" MODE_V1060 " ?" MODE_V1060 " ?[128 {?b32}] ?N}",
    /* v1090 */ "{?{?[128 [64 {+?8}]]} ?N}",
    /* v1130 */ "{2 ?7 {?[128 {+?0 ?0 ?[64 2]}]} 1 1 3 ?" MODE_V1130 " ?" MODE_V1130 " ?N}",
    /* v1170 */ "{?{?2} ?C ?N}",
    /* v1180 */ "{?{?0 ?[64 8] ?[256 " COMBINATION_R11 "]} ?2 ?2 ?2 ?N}",
    /* v11a0 */ "{?D ?1 ?N}",
    /* v1250 */
    "{?" PHY_V1250 " ?{?[64 2] ?[128 " COMBINATION_V1250 "] ?[256 " COMBINATION_V1250 "] ?0}"
    " ?0 ?0 ?E ?F ?2 ?9 ?2 ?1 ?2 ?" MODE_V1250 " ?" MODE_V1250
    " ?{?0 ?[64 8] ?[64 1] ?0 ?0 ?0 ?1} ?N}",
    /* v1260 */ "{?G ?N}",
    /* v1270 */ "{?{?[128 " COMBINATION_V1270 "] ?[256 " COMBINATION_V1270 "]} ?N}",
    /* v1280 */ "{?1 ?N}",
    /* v1310, of which only the start is read */ "{?H ?I ?0 ?0 ?0 ?0 ?0 ?0 ?0 ?0 ?0 ?0 ?0 ?0 ?0}",
};

static const struct category {
    const char *key;
    unsigned first, last;
    bool ends_with_m1;
} categories[] = {
    {"categories", 1, 5, false},      {"categories", 6, 8, false},
    {"categories", 9, 10, false},     {"categories", 11, 12, false},
    {"dl_categories", 0, 14, false},  {"ul_categories", 0, 13, false},
    {"dl_categories", 15, 16, false}, {"dl_categories", 17, 18, true},
    {"ul_categories", 14, 15, true},
};

enum { FIRST_RELEASE = 8, FIRST_NB_IOT_RELEASE = 13, RAT_EUTRA = 0, FRAGMENT = 16384 };

struct walk {
    struct per_reader in;
    size_t link; /* of the chain */
    json_t *json;
};

static void skip(struct per_reader *in, size_t bits)
{
    if (bits > in->end - in->at)
        per_fail(in, PER_MALFORMED);
    else
        in->at += bits;
}

/* X.691 11.6, as far as 63: no type here has more extensions. */
static unsigned get_small(struct per_reader *in)
{
    if (per_get_bits(in, 1))
        per_fail(in, PER_NOT_UNDERSTOOD);
    return per_get_bits(in, 6);
}

static unsigned get_enumerated(struct per_reader *in, unsigned bits)
{
    return per_get_bits(in, 1) ? (1U << bits) + get_small(in) : per_get_bits(in, bits);
}

/* X.691 11.9. Of a string in fragments it gives the first, and nothing can be read after it. */
static struct per_reader get_octets(struct per_reader *in)
{
    size_t size = per_get_bits(in, 8);
    bool is_fragment = size >= 0xc0;
    if (is_fragment)
        size = MIN((size & 7) * FRAGMENT, (in->end - in->at) / 8);
    else if (size >= 0x80)
        size = (size & 0x3f) << 8 | per_get_bits(in, 8);
    struct per_reader inner = *in;
    skip(in, 8 * size);
    inner.end = in->at;
    if (in->fault)
        per_fail(&inner, in->fault);
    if (is_fragment)
        in->at = in->end;
    return inner;
}

static void skip_extensions(struct per_reader *in)
{
    unsigned present = 0;
    for (unsigned count = get_small(in) + 1; count; count--)
        present += per_get_bits(in, 1);
    for (; present; present--)
        get_octets(in);
}

static void take_category(struct walk *walk, const struct category *category)
{
    unsigned value =
        category->first + per_get_bits(&walk->in, per_width(category->last - category->first));
    if (value > category->last)
        per_fail(&walk->in, PER_MALFORMED);
    if (walk->in.fault)
        return;
    json_t *name = category->ends_with_m1 && value == category->last ? json_string("m1")
                                                                     : json_sprintf("%u", value);
    json_t *list = json_incref(json_object_get(walk->json, category->key));
    walk->json =
        json_with(walk->json, category->key, json_appended(list ? list : json_array(), name));
}

/* The member after the one at `layout`, or the bracket that closes them. */
static const char *next_member(const char *layout)
{
    for (int depth = 0; depth || !strchr(" }", *layout); layout++)
        depth += (*layout == '{' || *layout == '[') - (*layout == '}' || *layout == ']');
    return layout + (*layout == ' ');
}

static void walk_type(struct walk *walk, const char *layout);

static void walk_sequence(struct walk *walk, const char *members)
{
    bool is_extended = *members == '+' && per_get_bits(&walk->in, 1);
    members += *members == '+';
    struct per_reader presence = walk->in;
    for (const char *member = members; *member != '}'; member = next_member(member))
        skip(&walk->in, *member == '?');
    for (const char *member = members; *member != '}'; member = next_member(member))
        if (*member != '?' || per_get_bits(&presence, 1))
            walk_type(walk, member + (*member == '?'));
    if (is_extended)
        skip_extensions(&walk->in);
}

static void walk_type(struct walk *walk, const char *layout)
{
    struct per_reader *in = &walk->in;
    if (in->fault)
        return;
    char *rest;
    unsigned number = strtoul(layout + 1, &rest, 10);
    switch (*layout) {
    case '{':
        walk_sequence(walk, layout + 1);
        break;
    case '[':
        for (size_t count = 1 + per_get_bits(in, per_width(number - 1)); count; count--)
            walk_type(walk, rest + 1);
        break;
    case 'e':
        get_enumerated(in, number);
        break;
    case 'b':
        skip(in, 1 + per_get_bits(in, per_width(number - 1)));
        break;
    case 'o':
        get_octets(in);
        break;
    case 'g': /* 3, 7 or 15 bits */
        skip(in, (4U << per_get_bits(in, 2)) - 1);
        break;
    case 'R':
        number = FIRST_RELEASE + get_enumerated(in, 3);
        walk->json = json_with(walk->json, "release", json_integer(number));
        break;
    case 'N':
        walk_type(walk, chain[++walk->link]);
        break;
    default:
        if (*layout >= 'A')
            take_category(walk, &categories[*layout - 'A']);
        else
            skip(in, strtoul(layout, NULL, 10));
    }
}

/* From a UECapabilityInformation. */
static json_t *eutra_json(struct per_reader in)
{
    skip(&in, 2);                 /* the transaction */
    if (per_get_bits(&in, 1 + 3)) /* not the form of Release 8 */
        return NULL;
    skip(&in, 1);
    for (unsigned count = per_get_bits(&in, 4); count; count--) {
        unsigned rat = get_enumerated(&in, 3);
        struct walk walk = {.in = get_octets(&in)};
        if (rat != RAT_EUTRA || walk.in.fault)
            continue;
        walk.json = json_object();
        walk_type(&walk, chain[0]);
        if (json_object_get(walk.json, "categories"))
            return walk.in.fault ? json_with(walk.json, "incomplete", json_true()) : walk.json;
        json_decref(walk.json);
    }
    return NULL;
}

/* From a UE-Capability-NB-r13. */
static json_t *nb_iot_json(struct per_reader in)
{
    bool is_nb1 = per_get_bits(&in, 1);
    skip(&in, 3);
    int release = FIRST_NB_IOT_RELEASE + (int)get_enumerated(&in, 3);
    if (in.fault)
        return NULL;
    return is_nb1 ? json_pack("{si s[s]}", "release", release, "categories", "nb1")
                  : json_pack("{si}", "release", release);
}

json_t *radio_capability_to_json(struct bytes octets)
{
    /*
     * The IE does not say which it is. NB-IoT's length starts one bit sooner: read as that of
     * E-UTRA, it is twice too long.
     */
    struct per_reader eutra = per_reader_on(octets), nb_iot = eutra;
    bool may_be_eutra = per_get_bits(&eutra, 1 + 3 + 1) >> 1 == 0;
    struct per_reader information = get_octets(&eutra);
    if (may_be_eutra && !information.fault)
        return eutra_json(information);
    bool is_extended = per_get_bits(&nb_iot, 1 + 2 + 1) == 1;
    struct per_reader capability = get_octets(&nb_iot);
    bool fits = is_extended || nb_iot.end - nb_iot.at < 8;
    return fits && octets.size && octets.data[0] >> 5 == 0 ? nb_iot_json(capability) : NULL;
}

json_t *radio_capability_schema(void)
{
    json_t *names = schema_of_list(schema_of_type("string"));
    json_t *members = json_pack("{so sO sO sO so}", "release", schema_of_integer(UINT8_MAX),
                                "categories", names, "dl_categories", names, "ul_categories", names,
                                "incomplete", schema_of_type("boolean"));
    json_decref(names);
    return schema_of_object(members);
}
