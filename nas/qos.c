#include "nas/qos.h"

#include "lib/base/macros.h"

#define KBPS UINT64_C(1000)
#define MBPS (1000 * KBPS)

enum level { BASE, EXTENDED, EXTENDED_2, LEVELS };
enum { ZERO_RATE = 0xff, UNIT_200_KBPS = 1, UNIT_4_MBPS = 3, UNIT_1_GBPS = 7, UNIT_LAST = 0x15 };
enum { EXTENDED_QOS_SIZE = 10, EXTENDED_AMBR_SIZE = 6, EXTENDED_AT = 14 };

static const uint64_t ambr_block = 256 * MBPS;

/* 9.9.4.3: the codes from `first` to `last` of one octet rise from `rate` by `step`. */
static const struct range {
    uint8_t level, first, last;
    uint64_t rate, step;
} ranges[] = {
    {BASE, 0x01, 0x3f, 1 * KBPS, 1 * KBPS},
    {BASE, 0x40, 0x7f, 64 * KBPS, 8 * KBPS},
    {BASE, 0x80, 0xfe, 576 * KBPS, 64 * KBPS},
    {EXTENDED, 0x01, 0x4a, 8700 * KBPS, 100 * KBPS},
    {EXTENDED, 0x4b, 0xba, 17 * MBPS, 1 * MBPS},
    {EXTENDED, 0xbb, 0xfa, 130 * MBPS, 2 * MBPS},
    {EXTENDED_2, 0x01, 0x3d, 260 * MBPS, 4 * MBPS},
    {EXTENDED_2, 0x3e, 0xa1, 510 * MBPS, 10 * MBPS},
    {EXTENDED_2, 0xa2, 0xf6, 1600 * MBPS, 100 * MBPS},
};

static uint64_t steps_to_reach(uint64_t rate, uint64_t step)
{
    return rate / step + (rate % step != 0);
}

/* The octets of one rate lie `stride` apart. Returns how many levels it takes. */
static size_t write_rate(uint64_t rate, uint8_t *octets, size_t stride)
{
    if (!rate) {
        octets[0] = ZERO_RATE;
        return 1;
    }
    for (const struct range *range = ranges; range < ranges + COUNT_OF(ranges); range++) {
        uint64_t steps = rate > range->rate ? steps_to_reach(rate - range->rate, range->step) : 0;
        octets[range->level * stride] = MIN(range->first + steps, range->last);
        if (range->first + steps <= range->last)
            return range->level + 1;
    }
    return LEVELS;
}

/* The highest level that is not 0 counts. An undefined code reads as the last defined one. */
static uint64_t read_rate(const uint8_t *octets, size_t stride, size_t levels)
{
    for (size_t i = COUNT_OF(ranges); i-- > 0;) {
        const struct range *range = &ranges[i];
        uint8_t code = range->level < levels ? octets[range->level * stride] : 0;
        if (range->level == BASE && code == ZERO_RATE)
            return 0;
        if (code >= range->first)
            return range->rate + (MIN(code, range->last) - range->first) * range->step;
    }
    return 0;
}

/* 9.9.4.30: from 1 Mbps on, each unit is 4 times the last, but 256 is followed by 1000. */
uint64_t eps_qos_unit_step(uint8_t unit)
{
    if (unit <= UNIT_200_KBPS)
        return 200 * KBPS;
    unsigned rank = MIN(unit, UNIT_LAST) - 2;
    uint64_t step = MBPS << 2 * (rank % 5);
    for (; rank >= 5; rank -= 5)
        step *= 1000;
    return step;
}

/* The total rounding error. UINT64_MAX if a rate does not fit, and very large on overflow. */
static uint64_t rounding_cost(const uint64_t *rates, size_t count, uint8_t unit)
{
    uint64_t step = eps_qos_unit_step(unit), cost = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t value = steps_to_reach(rates[i], step);
        if (value > UINT16_MAX)
            return UINT64_MAX;
        cost += value > UINT64_MAX / step ? UINT64_MAX / 4 : value * step - rates[i];
    }
    return cost;
}

/* One unit and its values. The unit is the most exact one, and 1 Gbps where that is as good. */
static void write_extended(struct writer *out, const uint64_t *rates, size_t count, uint8_t finest)
{
    uint8_t best = UNIT_1_GBPS;
    for (unsigned unit = finest; unit <= UNIT_LAST; unit++)
        if (rounding_cost(rates, count, unit) < rounding_cost(rates, count, best))
            best = unit;
    uint64_t step = eps_qos_unit_step(best);
    write_u8(out, best);
    for (size_t i = 0; i < count; i++)
        write_u16(out, MIN(steps_to_reach(rates[i], step), UINT64_MAX / step));
}

static void read_extended(struct reader *in, uint8_t unit, uint64_t threshold, uint64_t *rate)
{
    uint64_t extended;
    if (__builtin_mul_overflow(eps_qos_unit_step(unit), read_u16(in), &extended))
        extended = UINT64_MAX;
    if (extended > threshold)
        *rate = extended;
}

static uint64_t only_above(uint64_t threshold, uint64_t rate)
{
    return rate > threshold ? rate : 0;
}

void eps_qos_encode(const struct eps_qos *qos, enum qos_length min, struct coded_rates *coded)
{
    const uint64_t rates[] = {qos->mbr_ul, qos->mbr_dl, qos->gbr_ul, qos->gbr_dl};
    uint64_t high[COUNT_OF(rates)];
    size_t levels = MAX(MIN(min, QOS_LONGEST) / 4, qci_is_gbr(qos->qci) ? 1U : 0U);
    *coded = (struct coded_rates){.storage = {qos->qci}};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        size_t needed = write_rate(rates[i], &coded->storage[1 + i], COUNT_OF(rates));
        if (rates[i])
            levels = MAX(levels, needed);
        high[i] = only_above(EPS_QOS_MAX, rates[i]);
    }
    coded->ie = (struct bytes){coded->storage, 1 + levels * COUNT_OF(rates)};
    if (high[0] || high[1] || high[2] || high[3]) {
        struct writer out = writer_on(&coded->storage[EXTENDED_AT], EXTENDED_QOS_SIZE);
        write_extended(&out, &high[0], 2, UNIT_200_KBPS);
        write_extended(&out, &high[2], 2, UNIT_200_KBPS);
        coded->extended = written(&out);
    }
}

bool eps_qos_decode(struct bytes ie, struct bytes extended, struct eps_qos *qos)
{
    uint64_t *const rates[] = {&qos->mbr_ul, &qos->mbr_dl, &qos->gbr_ul, &qos->gbr_dl};
    *qos = (struct eps_qos){0};
    if (ie.size < QOS_LONGEST && ie.size % 4 != 1)
        return false;
    qos->qci = ie.data[0];
    for (size_t i = 0; i < COUNT_OF(rates) && ie.size > 1; i++)
        *rates[i] = read_rate(&ie.data[1 + i], COUNT_OF(rates), ie.size / 4);
    struct reader in = reader_on(extended);
    for (size_t i = 0; i < COUNT_OF(rates) && extended.size >= EXTENDED_QOS_SIZE; i += 2) {
        uint8_t unit = read_u8(&in);
        read_extended(&in, unit, EPS_QOS_MAX, rates[i]);
        read_extended(&in, unit, EPS_QOS_MAX, rates[i + 1]);
    }
    return true;
}

/* 9.9.4.2: here the extended-2 octet counts blocks, which add to the other two. */
void ambr_encode(const struct ambr *ambr, struct coded_rates *coded)
{
    const uint64_t rates[] = {ambr->dl, ambr->ul};
    uint64_t high[COUNT_OF(rates)];
    size_t levels = 1;
    *coded = (struct coded_rates){0};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        uint64_t rate = MIN(rates[i], APN_AMBR_MAX), blocks = rate ? (rate - 1) / ambr_block : 0;
        size_t needed = write_rate(rate - blocks * ambr_block, &coded->storage[i], COUNT_OF(rates));
        coded->storage[EXTENDED_2 * COUNT_OF(rates) + i] = blocks;
        levels = blocks ? LEVELS : MAX(levels, needed);
        high[i] = only_above(APN_AMBR_MAX, rates[i]);
    }
    coded->ie = (struct bytes){coded->storage, levels * COUNT_OF(rates)};
    if (high[0] || high[1]) {
        struct writer out = writer_on(&coded->storage[EXTENDED_AT], EXTENDED_AMBR_SIZE);
        write_extended(&out, &high[0], 1, UNIT_4_MBPS);
        write_extended(&out, &high[1], 1, UNIT_4_MBPS);
        coded->extended = written(&out);
    }
}

bool ambr_decode(struct bytes ie, struct bytes extended, struct ambr *ambr)
{
    uint64_t *const rates[] = {&ambr->dl, &ambr->ul};
    size_t levels = ie.size / COUNT_OF(rates);
    *ambr = (struct ambr){0};
    if (levels == 0 || (levels < LEVELS && ie.size % 2))
        return false;
    struct reader in = reader_on(extended);
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        uint8_t blocks = levels > EXTENDED_2 ? ie.data[EXTENDED_2 * COUNT_OF(rates) + i] : 0;
        *rates[i] = read_rate(&ie.data[i], COUNT_OF(rates), MIN(levels, EXTENDED_2));
        *rates[i] += blocks == 0xff ? 0 : blocks * ambr_block;
        if (extended.size >= EXTENDED_AMBR_SIZE) {
            uint8_t unit = read_u8(&in);
            read_extended(&in, MAX(unit, UNIT_4_MBPS), APN_AMBR_MAX, rates[i]);
        }
    }
    return true;
}

struct eps_qos eps_qos_round(struct eps_qos qos)
{
    struct coded_rates coded;
    eps_qos_encode(&qos, QOS_SHORTEST, &coded);
    eps_qos_decode(coded.ie, coded.extended, &qos);
    return qos;
}

struct ambr ambr_round(struct ambr ambr)
{
    struct coded_rates coded;
    ambr_encode(&ambr, &coded);
    ambr_decode(coded.ie, coded.extended, &ambr);
    return ambr;
}

static bool is_within(uint8_t qci, uint8_t first, uint8_t last)
{
    return qci >= first && qci <= last;
}

bool qci_is_gbr(uint8_t qci)
{
    return is_within(qci, 1, 4) || is_within(qci, 65, 67) || is_within(qci, 71, 76) ||
           is_within(qci, 82, 85);
}

bool qci_is_valid(uint8_t qci)
{
    return qci_is_gbr(qci) || is_within(qci, 5, 10) || is_within(qci, 69, 70) ||
           is_within(qci, 79, 80) || is_within(qci, 128, 254);
}
