#include "nas/gprs_timer.h"

enum { UNITS = 7, VALUE_MAX = 31 };

struct units {
    int assigned; /* how many units are sent; the others are only decoded */
    usec steps[UNITS];
};

static const struct units timer_1 = {
    3, {SECONDS(2), MINUTES(1), MINUTES(6), MINUTES(1), MINUTES(1), MINUTES(1), MINUTES(1)}};
static const struct units timer_3 = {
    6, {MINUTES(10), HOURS(1), HOURS(10), SECONDS(2), SECONDS(30), MINUTES(1), HOURS(1)}};
static const struct units t3412_extended = {
    7, {MINUTES(10), HOURS(1), HOURS(10), SECONDS(2), SECONDS(30), MINUTES(1), HOURS(320)}};

static usec decode(const struct units *units, uint8_t octet)
{
    return octet >> 5 == UNITS ? NEVER : units->steps[octet >> 5] * (octet & VALUE_MAX);
}

/* If two codes give the same duration, it chooses the one with the larger unit. */
static uint8_t encode(const struct units *units, usec duration)
{
    if (duration == NEVER)
        return GPRS_TIMER_DEACTIVATED;
    if (duration <= 0)
        return 0;
    uint8_t best = 0;
    for (int unit = 0; unit < units->assigned; unit++) {
        usec value = (duration - 1) / units->steps[unit] + 1;
        uint8_t octet = unit << 5 | (value < VALUE_MAX ? value : VALUE_MAX);
        usec coded = decode(units, octet), so_far = decode(units, best);
        bool is_nearer = so_far < duration ? coded > so_far : coded >= duration && coded < so_far;
        if (is_nearer || (coded == so_far && (octet & VALUE_MAX) < (best & VALUE_MAX)))
            best = octet;
    }
    return best;
}

uint8_t gprs_timer_encode(usec duration)
{
    return encode(&timer_1, duration);
}

usec gprs_timer_decode(uint8_t octet)
{
    return decode(&timer_1, octet);
}

uint8_t gprs_timer3_encode(usec duration)
{
    return encode(&timer_3, duration);
}

usec gprs_timer3_decode(uint8_t octet)
{
    return decode(&timer_3, octet);
}

uint8_t t3412_extended_encode(usec duration)
{
    return encode(&t3412_extended, duration);
}

usec t3412_extended_decode(uint8_t octet)
{
    return decode(&t3412_extended, octet);
}
