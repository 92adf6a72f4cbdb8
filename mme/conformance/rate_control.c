/*
 * TS 24.301 6.3.8 and 6.3.9: whether a UE keeps to serving PLMN and APN rate control.
 *
 * The UE's own periods cannot be seen. It may end one period and begin the next with a full burst,
 * so its allowance starts at one period's messages, grows by as many in each period, and stops
 * growing at twice that. No UE with a fixed or a sliding window can use that up.
 */
#include "mme/conformance/judge.h"

/* An exception report looks like any other data, so its rate adds to the same allowance. */
static uint32_t per_period(const struct limit *limit)
{
    return limit->rate.messages + (limit->exception_reports ? limit->exception_rate.messages : 0);
}

static void allow(struct limit *limit, uint64_t messages)
{
    limit->allowance = (uint32_t)MIN(limit->allowance + messages, 2 * per_period(limit));
    limit->reported = false;
}

static void renew(struct limit *limit, struct rate *rate, usec now)
{
    usec period = judge_shortest(rate->period);
    if (!period || now < rate->next)
        return;
    usec periods = (now - rate->next) / period + 1;
    rate->next += periods * period;
    allow(limit, (uint64_t)MIN(periods, 2) * rate->messages);
}

static struct rate rate_from(usec now, uint32_t messages, usec period)
{
    return (struct rate){messages, period, now + judge_shortest(period)};
}

static struct rate rate_given(usec now, struct pco_rate given)
{
    static const usec periods[] = {0, MINUTES(1), HOURS(1), HOURS(24), HOURS(7 * 24)};
    return rate_from(now, given.messages, given.unit < COUNT_OF(periods) ? periods[given.unit] : 0);
}

/* A UE that had a limit before may be in the middle of a period, and gets the larger allowance. */
static void begin(struct limit *limit, bool replaces)
{
    limit->allowance = 0;
    allow(limit, (replaces ? 2ULL : 1ULL) * per_period(limit));
}

static void note_apn_rate(struct ue *ue, const struct pdn *pdn, struct bytes options, bool certain)
{
    const char *apn = interned_text(pdn->apn);
    if (!pco_has(options, DOWNLINK, PCO_APN_RATE) &&
        !pco_has(options, DOWNLINK, PCO_APN_EXCEPTION_RATE))
        return;
    struct pco_settings given = {0};
    pco_read(options, &given);
    bool replaces = limit_find(ue, LIMIT_APN_RATE, apn, 0);
    struct limit *limit = certain ? limit_add(ue, LIMIT_APN_RATE, apn, 0) : NULL;
    if (!limit) {
        limits_remove(ue, LIMIT_APN_RATE, apn);
        return;
    }
    if (given.apn_rate.present) {
        limit->rate = rate_given(judge_now(ue), given.apn_rate);
        limit->exception_reports = given.apn_rate.exception_reports;
    }
    if (given.apn_exception_rate.present)
        limit->exception_rate = rate_given(judge_now(ue), given.apn_exception_rate);
    begin(limit, replaces);
}

static void note_serving_plmn_rate(struct ue *ue, const struct pdn *pdn, const uint16_t *messages)
{
    if (!messages || *messages == UINT16_MAX || !pdn->control_plane_only)
        return;
    struct limit *limit = limit_add(ue, LIMIT_SERVING_PLMN_RATE, interned_text(pdn->apn), pdn->ebi);
    if (!limit)
        return;
    bool replaces = limit->rate.period;
    limit->rate = rate_from(judge_now(ue), *messages, MINUTES(6));
    begin(limit, replaces);
}

#define OPTIONS_OF(request) ((request).epco.data ? (request).epco : (request).pco)

void rate_control_downlink(struct ue *ue, const struct nas_message *message, bool certain)
{
    const struct bearer *bearer = ue_bearer(ue, message->ebi);
    if (!bearer)
        return;
    const struct pdn *pdn = bearer->pdn;
    if (message->type == NAS_ACTIVATE_DEFAULT_BEARER_REQUEST) {
        note_apn_rate(ue, pdn, OPTIONS_OF(message->activate_default_bearer_request), certain);
        if (certain)
            note_serving_plmn_rate(
                ue, pdn, message->activate_default_bearer_request.serving_plmn_rate_control);
    } else if (message->type == NAS_ACTIVATE_DEDICATED_BEARER_REQUEST) {
        note_apn_rate(ue, pdn, OPTIONS_OF(message->activate_dedicated_bearer_request), certain);
    } else if (message->type == NAS_MODIFY_BEARER_REQUEST) {
        note_apn_rate(ue, pdn, OPTIONS_OF(message->modify_bearer_request), certain);
    }
}

static void report(struct ue *ue, const struct limit *limit)
{
    char period[DURATION_TEXT];
    bool of_apn = limit->kind == LIMIT_APN_RATE;
    judge_report(ue, "rate-control-exceeded",
                 "uplink data on the APN \"%s\": expected at most %u messages in %s%s, received "
                 "more (%s rate control, TS 24.301 %s)",
                 limit->apn, limit->rate.messages, duration_format(limit->rate.period, period),
                 limit->exception_reports ? " besides the allowed exception reports" : "",
                 of_apn ? "APN" : "serving PLMN", of_apn ? "6.3.9" : "6.3.8");
}

static void count(struct ue *ue, struct limit *limit)
{
    if (!limit || !limit->rate.period ||
        (limit->exception_reports && !limit->exception_rate.period))
        return;
    renew(limit, &limit->rate, judge_now(ue));
    if (limit->exception_reports)
        renew(limit, &limit->exception_rate, judge_now(ue));
    if (limit->allowance) {
        limit->allowance--;
    } else if (!limit->reported) {
        limit->reported = true;
        report(ue, limit);
    }
}

void rate_control_count(struct ue *ue, const struct pdn *pdn)
{
    const char *apn = interned_text(pdn->apn);
    if (pdn->emergency)
        return;
    count(ue, limit_find(ue, LIMIT_APN_RATE, apn, 0));
    if (!ue->connection || !ue->connection->signalling.exception_data)
        count(ue, limit_find(ue, LIMIT_SERVING_PLMN_RATE, apn, pdn->ebi));
}
