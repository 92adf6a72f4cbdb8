/* PLMNs, tracking and location areas, and lists of them. */
#include "lib/base/macros.h"
#include "nas/codecs.h"

enum { FILLER = 15 };

void nas_plmn_encode(struct plmn plmn, uint8_t octets[3])
{
    if (!plmn.mnc_digits) {
        memset(octets, 0xff, 3);
        return;
    }
    bool is_long = plmn.mnc_digits == 3;
    unsigned leading = is_long ? plmn.mnc / 10 : plmn.mnc;
    octets[0] = plmn.mcc / 10 % 10 << 4 | plmn.mcc / 100 % 10;
    octets[1] = (is_long ? plmn.mnc % 10 : FILLER) << 4 | plmn.mcc % 10;
    octets[2] = leading % 10 << 4 | leading / 10 % 10;
}

bool nas_plmn_decode(const uint8_t octets[3], struct plmn *plmn)
{
    const uint8_t digits[] = {octets[0] & 15, octets[0] >> 4, octets[1] & 15,
                              octets[2] & 15, octets[2] >> 4, octets[1] >> 4};
    size_t count = digits[5] == FILLER ? 5 : 6;
    struct plmn read = {.mnc_digits = count - 3};
    *plmn = (struct plmn){0};
    for (size_t i = 0; i < count; i++) {
        if (digits[i] > 9)
            return false;
        if (i < 3)
            read.mcc = read.mcc * 10 + digits[i];
        else
            read.mnc = read.mnc * 10 + digits[i];
    }
    *plmn = read;
    return true;
}

#define AREA_CODEC(name, code)                                                                     \
    static bool decode_##name(struct bytes octets, struct arena *arena UNUSED, void *value)        \
    {                                                                                              \
        struct name *area = value;                                                                 \
        struct reader in = reader_on(octets);                                                      \
        bool is_valid = nas_read_plmn(&in, &area->plmn);                                           \
        area->code = read_u16(&in);                                                                \
        return is_valid && !in.failed;                                                             \
    }                                                                                              \
    static bool encode_##name(const void *value, struct writer *out)                               \
    {                                                                                              \
        const struct name *area = value;                                                           \
        nas_write_plmn(out, area->plmn);                                                           \
        write_u16(out, area->code);                                                                \
        return true;                                                                               \
    }                                                                                              \
    NAS_CODEC(name, .size = sizeof(struct name))

AREA_CODEC(tai, tac);
AREA_CODEC(lai, lac);

static bool read_partial_list(struct reader *in, struct nas_tai_list_part *part,
                              struct nas_tai_list *list)
{
    uint8_t head = read_u8(in);
    part->type = head >> 5 & 3;
    part->count = MIN((head & 31) + 1, NAS_TAIS_MAX - list->count);
    struct tai tai = {0};
    for (size_t i = 0; i < part->count; i++) {
        if ((i == 0 || part->type == TAI_LIST_OF_TAIS) && !nas_read_plmn(in, &tai.plmn))
            return false;
        tai.tac = i > 0 && part->type == TAI_LIST_CONSECUTIVE ? tai.tac + 1 : read_u16(in);
        list->tais[list->count++] = tai;
    }
    return part->type <= TAI_LIST_OF_TAIS && !in->failed;
}

/* 9.9.3.33: what follows the sixteenth TAI is ignored. */
static bool decode_tai_list(struct bytes octets, struct arena *arena UNUSED, void *value)
{
    struct nas_tai_list *list = value;
    struct reader in = reader_on(octets);
    for (size_t i = 0; in.left && list->count < NAS_TAIS_MAX; i++)
        if (!read_partial_list(&in, &list->parts[i], list))
            return false;
    return list->count > 0;
}

static bool write_partial_list(struct writer *out, struct nas_tai_list_part part,
                               const struct tai *tais)
{
    write_u8(out, part.type << 5 | (part.count - 1));
    for (size_t i = 0; i < part.count; i++) {
        if (i == 0 || part.type == TAI_LIST_OF_TAIS)
            nas_write_plmn(out, tais[i].plmn);
        else if (!plmn_equal(tais[i].plmn, tais[0].plmn))
            return false;
        if (i == 0 || part.type != TAI_LIST_CONSECUTIVE)
            write_u16(out, tais[i].tac);
        else if (tais[i].tac != (uint16_t)(tais[0].tac + i))
            return false;
    }
    return part.type <= TAI_LIST_OF_TAIS;
}

static struct nas_tai_list_part run_of_one_plmn(const struct tai *tais, size_t count)
{
    struct nas_tai_list_part run = {TAI_LIST_OF_TACS, 1};
    while (run.count < count && plmn_equal(tais[run.count].plmn, tais[0].plmn))
        run.count++;
    return run;
}

static bool encode_tai_list(const void *value, struct writer *out)
{
    const struct nas_tai_list *list = value;
    if (list->count < 1 || list->count > NAS_TAIS_MAX)
        return false;
    for (size_t done = 0, i = 0; done < list->count; i++) {
        const struct tai *tais = &list->tais[done];
        size_t left = list->count - done;
        struct nas_tai_list_part part =
            list->parts[i].count ? list->parts[i] : run_of_one_plmn(tais, left);
        if (part.count > left || !write_partial_list(out, part, tais))
            return false;
        done += part.count;
    }
    return true;
}

NAS_CODEC(tai_list, .size = sizeof(struct nas_tai_list));

bool nas_tai_list_holds(const struct nas_tai_list *list, struct tai tai)
{
    for (size_t i = 0; i < list->count; i++)
        if (tai_equal(list->tais[i], tai))
            return true;
    return false;
}

static bool decode_plmn_list(struct bytes octets, struct arena *arena UNUSED, void *value)
{
    struct nas_plmn_list *list = value;
    struct reader in = reader_on(octets);
    while (in.left && list->count < NAS_PLMNS_MAX)
        if (!nas_read_plmn(&in, &list->plmns[list->count++]))
            return false;
    return !in.failed;
}

static bool encode_plmn_list(const void *value, struct writer *out)
{
    const struct nas_plmn_list *list = value;
    if (list->count > NAS_PLMNS_MAX)
        return false;
    for (size_t i = 0; i < list->count; i++)
        nas_write_plmn(out, list->plmns[i]);
    return true;
}

NAS_CODEC(plmn_list, .size = sizeof(struct nas_plmn_list));
