/* Time zone, and time zone and time: TS 24.008 10.5.3.8 and 10.5.3.9. */
#include <time.h>

#include "lib/base/macros.h"
#include "nas/codecs.h"

enum { WEST = 8, ZONE_MAX = 79, YEAR_2000 = 100 };

/* Two decimal digits, the units in the high half. -1 if they are not decimal. */
static int from_swapped(uint8_t octet)
{
    return octet >> 4 > 9 || (octet & 15) > 9 ? -1 : (octet & 15) * 10 + (octet >> 4);
}

static uint8_t to_swapped(int number)
{
    return number % 10 << 4 | number / 10;
}

static bool decode_time_zone(struct bytes octets, struct arena *arena UNUSED, void *value)
{
    struct reader in = reader_on(octets);
    uint8_t octet = read_u8(&in);
    int quarters = from_swapped(octet & ~WEST);
    *(int8_t *)value = (int8_t)(octet & WEST ? -quarters : quarters);
    return quarters >= 0 && !in.failed;
}

static bool encode_time_zone(const void *value, struct writer *out)
{
    int8_t zone = *(const int8_t *)value;
    write_u8(out, zone < 0 ? to_swapped(-zone) | WEST : to_swapped(zone));
    return zone >= -ZONE_MAX && zone <= ZONE_MAX;
}

NAS_CODEC(time_zone, .size = sizeof(int8_t));

static bool encode_time(const void *value, struct writer *out)
{
    const struct nas_time *time = value;
    time_t seconds = time->utc;
    struct tm utc;
    if (!gmtime_r(&seconds, &utc) || utc.tm_year < YEAR_2000 || utc.tm_year > YEAR_2000 + 99)
        return false;
    const int numbers[] = {
        utc.tm_year - YEAR_2000, utc.tm_mon + 1, utc.tm_mday, utc.tm_hour, utc.tm_min, utc.tm_sec};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        write_u8(out, to_swapped(numbers[i]));
    return encode_time_zone(&time->zone, out);
}

static bool decode_time(struct bytes octets, struct arena *arena, void *value)
{
    struct nas_time *time = value;
    struct reader in = reader_on(octets);
    struct tm utc = {0};
    utc.tm_year = from_swapped(read_u8(&in)) + YEAR_2000;
    utc.tm_mon = from_swapped(read_u8(&in)) - 1;
    utc.tm_mday = from_swapped(read_u8(&in));
    utc.tm_hour = from_swapped(read_u8(&in));
    utc.tm_min = from_swapped(read_u8(&in));
    utc.tm_sec = from_swapped(read_u8(&in));
    time->utc = timegm(&utc);

    /* timegm normalises a date that does not exist, so encode it again and compare. */
    uint8_t again[7];
    struct writer out = WRITER_ON(again);
    return decode_time_zone(read_rest(&in), arena, &time->zone) && encode_time(time, &out) &&
           memcmp(again, octets.data, 6) == 0;
}

NAS_CODEC(time, .size = sizeof(struct nas_time));
