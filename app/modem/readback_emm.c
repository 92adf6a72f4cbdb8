/* Registration, power saving, and the network's name and time. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "app/modem/readback.h"
#include "lib/json/values.h"
#include "nas/gprs_timer.h"
#include "nas/ies.h"

/* The fields of +CEREG, and the <n> with which it has the last two. */
enum { REPORTING, STATUS, ACTIVE_TIME = 7, PERIODIC_TAU, WITH_PSM = 4 };

/*
 * An unsolicited code of the same name lacks the first field of the answer, which is how it is set.
 * So its second field is text, or is not there.
 */
static bool find_answer(const json_t *answers, const char *command, const char *name,
                        struct at_fields *fields, uint64_t *second)
{
    for (size_t at = 0; at_next(json_object_get(answers, command), &at, name, fields);)
        if (at_number(fields, 1, UINT8_MAX, second))
            return true;
    return false;
}

static bool find_registration(const json_t *answers, struct at_fields *fields, bool *is_registered)
{
    enum { NOT_SEARCHING, HOME, SEARCHING, DENIED, UNKNOWN, ROAMING, EMERGENCY = 8 };
    uint64_t status;
    if (!find_answer(answers, "AT+CEREG?", "+CEREG", fields, &status))
        return false;
    *is_registered = status == HOME || status == ROAMING || status == EMERGENCY;
    return *is_registered || status == NOT_SEARCHING || status == DENIED;
}

json_t *readback_emm_state(const json_t *answers)
{
    struct at_fields fields;
    bool is_registered;
    if (!find_registration(answers, &fields, &is_registered))
        return NULL;
    return json_string(is_registered ? "registered" : "deregistered");
}

json_t *readback_ecm_state(const json_t *answers)
{
    struct at_fields fields;
    uint64_t mode;
    if (!find_answer(answers, "AT+CSCON?", "+CSCON", &fields, &mode) || mode > 1)
        return NULL;
    return json_string(mode ? "connected" : "idle");
}

static bool find_psm_timers(const json_t *answers, struct at_fields *fields)
{
    bool is_registered;
    uint64_t reporting;
    return find_registration(answers, fields, &is_registered) && is_registered &&
           at_number(fields, REPORTING, WITH_PSM, &reporting) && reporting == WITH_PSM;
}

json_t *readback_psm(const json_t *answers)
{
    struct at_fields fields;
    uint8_t timer = GPRS_TIMER_DEACTIVATED;
    if (!find_psm_timers(answers, &fields) ||
        (*at_text(&fields, ACTIVE_TIME) && !at_bits(&fields, ACTIVE_TIME, 8, &timer)))
        return NULL;
    usec duration = gprs_timer_decode(timer);
    return duration == NEVER ? json_null() : json_pack("{so}", "t3324", duration_json(duration));
}

/* +CEREG has only the extended value. */
json_t *readback_t3412(const json_t *answers)
{
    struct at_fields fields;
    uint8_t timer;
    if (!find_psm_timers(answers, &fields) || !at_bits(&fields, PERIODIC_TAU, 8, &timer) ||
        !t3412_extended_given(&timer))
        return NULL;
    return duration_json(t3412_extended_decode(timer));
}

json_t *readback_edrx(const json_t *answers)
{
    struct at_fields fields;
    struct nas_edrx edrx;
    uint64_t access;
    if (!at_next(json_object_get(answers, "AT+CEDRXRDP"), &(size_t){0}, "+CEDRXRDP", &fields) ||
        !at_number(&fields, 0, AT_EDRX_NB_S1, &access))
        return NULL;
    if (!access)
        return json_null();
    if (access < AT_EDRX_WB_S1 || !at_bits(&fields, 2, 4, &edrx.cycle))
        return NULL;
    bool is_nb_iot = access == AT_EDRX_NB_S1;
    json_t *json = json_pack("{so}", "cycle", duration_json(nas_edrx_cycle(edrx, is_nb_iot)));
    if (at_bits(&fields, 3, 4, &edrx.paging_time_window))
        json =
            json_with(json, "paging_time_window", duration_json(nas_edrx_window(edrx, is_nb_iot)));
    return json;
}

/* A '?' stands for a character beyond ASCII. */
static json_t *name_json(const json_t *answers, const char *command, uint64_t format)
{
    struct at_fields fields;
    uint64_t given;
    if (!find_answer(answers, command, "+COPS", &fields, &given) || given != format ||
        !*at_text(&fields, 2) || strchr(at_text(&fields, 2), '?'))
        return NULL;
    return json_string(at_text(&fields, 2));
}

/* From quarters of an hour, with their sign. */
static json_t *zone_json(const char *text, long *quarters)
{
    char *end;
    *quarters = strtol(text, &end, 10);
    if ((*text != '+' && *text != '-') || end != text + strlen("+00") || *end)
        return NULL;
    return json_sprintf("%c%02ld:%02ld", *quarters < 0 ? '-' : '+', labs(*quarters) / 4,
                        labs(*quarters) % 4 * 15);
}

/* +CCLK has the local time. The century is that of NAS. */
static json_t *clock_json(const json_t *answers)
{
    struct at_fields fields;
    struct tm local = {0};
    char text[TIME_TEXT];
    long quarters;
    if (!at_next(json_object_get(answers, "AT+CCLK?"), &(size_t){0}, "+CCLK", &fields))
        return NULL;
    const char *rest = strptime(at_text(&fields, 0), "%y/%m/%d,%H:%M:%S", &local);
    json_t *zone = rest ? zone_json(rest, &quarters) : NULL;
    if (!zone)
        return NULL;
    local.tm_year = 100 + local.tm_year % 100;
    time_format(SECONDS(timegm(&local)) - MINUTES(quarters * 15), text);
    return json_pack("{so so}", "utc", json_sprintf("%.19sZ", text), "zone", zone);
}

json_t *readback_emm_information(const json_t *answers)
{
    struct at_fields fields;
    uint64_t hours;
    long quarters;
    json_t *clock = clock_json(answers);
    json_t *information =
        json_pack("{so* so* sO* so*}", "full_name", name_json(answers, "AT+COPS=3,0;+COPS?", 0),
                  "short_name", name_json(answers, "AT+COPS=3,1;+COPS?", 1), "time_zone",
                  json_object_get(clock, "zone"), "time", clock);
    if (at_next(json_object_get(answers, READBACK_TIME_ZONE), &(size_t){0}, "+CTZE", &fields)) {
        json_object_set_new(information, "time_zone", zone_json(at_text(&fields, 0), &quarters));
        if (at_number(&fields, 1, 2, &hours))
            json_object_set_new(information, "daylight_saving", json_integer((json_int_t)hours));
    }
    return information;
}
