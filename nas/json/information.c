/* The JSON forms of what EMM INFORMATION carries. */
#include <stdio.h>
#include <time.h>

#include "nas/json/forms.h"

static json_t *show_network_name(const struct nas_shown *shown)
{
    const struct nas_network_name *name = shown->value;
    if (!name->add_country_initials && !name->ucs2)
        return json_string(name->text);
    return json_pack("{ss sb sb}", "text", name->text, "add_country_initials",
                     name->add_country_initials, "ucs2", name->ucs2);
}

static bool read_option(const json_t *object, const char *key, bool *option, struct error *error)
{
    const json_t *json = nas_member(object, key);
    return !json || boolean_from_json(json, option, error) || fault_at_key(error, key);
}

static bool read_network_name(const json_t *json, const struct nas_reading *reading)
{
    struct error *error = reading->error;
    struct nas_network_name name = {
        .text = json_string_value(json_is_object(json) ? nas_member(json, "text") : json)};
    if (json_is_object(json) &&
        (!nas_only_keys(json, NAS_KEYS("text", "add_country_initials", "ucs2"), error) ||
         !read_option(json, "add_country_initials", &name.add_country_initials, error) ||
         !read_option(json, "ucs2", &name.ucs2, error)))
        return false;
    return nas_put(reading, &name, "text that UCS2 can code");
}

const struct nas_form nas_network_name_form = {show_network_name, read_network_name,
                                               .is_text = true};

static const char zone_example[] = "a time zone in quarters of an hour, such as \"+05:30\"";
static const char utc_example[] = "a time from 2000 to 2099, such as \"2030-01-31T12:00:00Z\"";

enum { ZONE_MAX = 79 };

static char *zone_format(int quarters, char text[TIME_TEXT])
{
    snprintf(text, TIME_TEXT, "%c%02d:%02d", quarters < 0 ? '-' : '+', abs(quarters) / 4,
             abs(quarters) % 4 * 15);
    return text;
}

static bool zone_parse(const char *text, int8_t *zone)
{
    char candidate[TIME_TEXT];
    for (*zone = -ZONE_MAX; *zone <= ZONE_MAX; ++*zone)
        if ((*zone < 0) == (text[0] == '-') && strcmp(zone_format(*zone, candidate), text) == 0)
            return true;
    return false;
}

static json_t *show_time_zone(const struct nas_shown *shown)
{
    char text[TIME_TEXT];
    return json_string(zone_format(*(const int8_t *)shown->value, text));
}

static bool read_time_zone(const json_t *json, const struct nas_reading *reading)
{
    int8_t zone;
    return zone_parse(text_of(json), &zone) ? nas_put(reading, &zone, zone_example)
                                            : nas_expected(reading->error, zone_example);
}

const struct nas_form nas_time_zone_form = {show_time_zone, read_time_zone, .is_text = true};

static char *utc_format(time_t seconds, char text[TIME_TEXT])
{
    struct tm utc;
    if (!gmtime_r(&seconds, &utc) || !strftime(text, TIME_TEXT, "%Y-%m-%dT%H:%M:%SZ", &utc))
        text[0] = '\0';
    return text;
}

static bool utc_parse(const char *text, int64_t *seconds)
{
    struct tm utc = {0};
    char again[TIME_TEXT];
    if (!strptime(text, "%Y-%m-%dT%H:%M:%SZ", &utc))
        return false;
    *seconds = timegm(&utc);
    return strcmp(utc_format(*seconds, again), text) == 0;
}

static json_t *show_time(const struct nas_shown *shown)
{
    const struct nas_time *time = shown->value;
    char utc[TIME_TEXT], zone[TIME_TEXT];
    return json_pack("{ss ss}", "utc", utc_format(time->utc, utc), "zone",
                     zone_format(time->zone, zone));
}

static bool read_time(const json_t *json, const struct nas_reading *reading)
{
    struct nas_time time = {0};
    const json_t *zone = nas_member(json, "zone");
    if (!nas_only_keys(json, NAS_KEYS("utc", "zone"), reading->error))
        return false;
    if (zone && !zone_parse(text_of(zone), &time.zone))
        return nas_expected_at(reading->error, "zone", zone_example);
    if (!utc_parse(text_of(nas_member(json, "utc")), &time.utc))
        return nas_expected_at(reading->error, "utc", utc_example);
    return nas_put(reading, &time, utc_example) || fault_at_key(reading->error, "utc");
}

const struct nas_form nas_time_form = {.show = show_time, .read = read_time};
