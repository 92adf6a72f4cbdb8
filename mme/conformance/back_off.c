/* TS 24.301 5.3.9 and 6.3.5: whether a UE stays silent while T3346 or T3396 runs. */
#include "lib/base/text.h"
#include "mme/conformance/judge.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "nas/gprs_timer.h"
#include "nas/tft.h"

static void start(struct ue *ue, enum limit_kind kind, const char *apn, usec duration,
                  bool low_priority)
{
    struct limit *timer = limit_add(ue, kind, apn, 0);
    if (!timer)
        return;
    timer->since = judge_now(ue);
    timer->duration = duration;
    timer->low_priority = low_priority;
}

/* A UE of dual priority that was refused at low priority may try again at normal priority. */
static void check(const struct uplink *uplink, enum limit_kind kind, const char *apn,
                  bool low_priority)
{
    const struct limit *timer = limit_find(uplink->claimed, kind, apn, 0);
    if (!timer || (timer->low_priority && !low_priority) ||
        uplink->ue->connection->signalling.high_priority)
        return;
    usec waited = judge_now(uplink->ue) - timer->since;
    char given[DURATION_TEXT], elapsed[DURATION_TEXT];
    if (waited >= judge_shortest(timer->duration))
        return;
    judge_report(uplink->ue, "back-off-violated",
                 "%s: expected none while %s%s runs (%s), received one after %s (TS 24.301 %s)",
                 nas_type_name(uplink->message->type),
                 kind == LIMIT_T3346 ? "T3346"
                 : apn[0]            ? "T3396 for the APN "
                                     : "T3396 for no APN",
                 apn, duration_format(timer->duration, given),
                 duration_format(waited - waited % MILLISECONDS(1), elapsed),
                 kind == LIMIT_T3346 ? "5.3.9" : "6.3.5");
}

/* T3346 */

/* The exceptions of 5.5.1.2.6 m, 5.5.3.2.6 l and 5.6.1.6 m. Paging has stopped the timer. */
static bool t3346_applies(const struct uplink *uplink)
{
    const struct nas_message *request = uplink->message;
    const struct signalling *signalling = &uplink->ue->connection->signalling;
    if (signalling->privileged || signalling->exception_data)
        return false;
    if (request->type == NAS_ATTACH_REQUEST)
        return request->attach_request.attach_type != ATTACH_TYPE_EMERGENCY;
    if (!uplink->first || ue_has_emergency(uplink->claimed))
        return false;
    if (request->type == NAS_TAU_REQUEST)
        return !request->tau_request.imsi_offset && !request->tau_request.unavailability.data;
    return request->type != NAS_EXTENDED_SERVICE_REQUEST ||
           request->extended_service_request.service_type != SERVICE_TYPE_MO_CSFB_EMERGENCY;
}

static void emm_requested(const struct uplink *uplink)
{
    bool low_priority = emm_asks_for_low_priority(uplink->message);
    uplink->claimed->judge->low_priority = low_priority;
    if (t3346_applies(uplink))
        check(uplink, LIMIT_T3346, "", low_priority);
}

/* 5.5.1.2.5: without a usable value, cause 22 is an abnormal case and starts nothing. */
static void emm_rejected(struct ue *ue, const struct nas_emm_reject *reject, bool certain)
{
    usec duration = reject->t3346 ? gprs_timer_decode(*reject->t3346) : 0;
    if (reject->cause != EMM_CAUSE_CONGESTION || duration == 0 || duration == NEVER)
        return;
    limits_remove(ue, LIMIT_T3346, NULL);
    if (certain)
        start(ue, LIMIT_T3346, "", duration,
              ue->judge ? ue->judge->low_priority : ue->low_priority);
}

/* T3396 */

static struct esm_subject subject_of(const struct pdn *pdn)
{
    struct esm_subject subject = {.emergency = pdn->emergency,
                                  .low_priority = pdn->low_priority_requested};
    if (pdn->apn_requested)
        text_copy(subject.apn, sizeof subject.apn, interned_text(pdn->apn));
    return subject;
}

/* With PTI 0, a free place. */
static struct esm_subject *open_request(const struct ue *ue, uint8_t pti)
{
    for (size_t i = 0; ue->judge && i < OPEN_REQUESTS_MAX; i++)
        if (ue->judge->requests[i].pti == pti)
            return &ue->judge->requests[i];
    return NULL;
}

/* Requests that a rule has dropped are never answered, so the last place is used again. */
static void note_request(struct ue *ue, struct esm_subject subject, uint8_t pti)
{
    struct esm_subject *place = open_request(ue, pti);
    place = place ? place : open_request(ue, PTI_NONE);
    subject.pti = pti;
    *(place ? place : &ue->judge->requests[OPEN_REQUESTS_MAX - 1]) = subject;
}

static void check_t3396(const struct uplink *uplink, const struct esm_subject *subject)
{
    const struct limit *timer = limit_find(uplink->claimed, LIMIT_T3396, subject->apn, 0);
    bool attaches = !uplink->claimed->registered ||
                    (uplink->carrier && uplink->carrier->type == NAS_ATTACH_REQUEST);
    /* A deactivated timer ends at switch-off, which may have come before an attach unseen. */
    if (timer && timer->duration == NEVER && attaches)
        limits_remove(uplink->claimed, LIMIT_T3396, subject->apn);
    else if (!subject->emergency)
        check(uplink, LIMIT_T3396, subject->apn, subject->low_priority);
}

static void pdn_requested(const struct uplink *uplink)
{
    const struct nas_pdn_connectivity_request *request = &uplink->message->pdn_connectivity_request;
    struct esm_subject subject = {.emergency = nas_request_is_for_emergency(request),
                                  .low_priority = emm_asks_for_low_priority(uplink->message)};
    text_copy(subject.apn, sizeof subject.apn, request->apn ? request->apn : "");
    note_request(uplink->claimed, subject, uplink->message->pti);
    if (!nas_has(request->esm_information_transfer, ESM_INFORMATION_TRANSFER_REQUIRED))
        check_t3396(uplink, &subject);
}

static void information_given(const struct uplink *uplink)
{
    const char *apn = uplink->message->esm_information_response.apn;
    struct esm_subject *subject = open_request(uplink->claimed, uplink->message->pti);
    if (!subject || !subject->pti)
        return;
    if (apn)
        text_copy(subject->apn, sizeof subject->apn, apn);
    check_t3396(uplink, subject);
}

/* 6.3.5: a UE may always release resources, and report its PS data off status. */
static bool is_always_allowed(const struct nas_message *message)
{
    enum { PCO_PS_DATA_OFF = 0x0017 };
    const struct nas_bearer_resource_request *request = &message->bearer_resource_request;
    return message->type == NAS_BEARER_RESOURCE_MODIFICATION_REQUEST &&
           (request->tft.data[0] >> 5 == TFT_DELETE_FILTERS ||
            request->tft.data[0] >> 5 == TFT_IGNORE ||
            pco_has(request->epco.data ? request->epco : request->pco, UPLINK, PCO_PS_DATA_OFF));
}

static void resources_requested(const struct uplink *uplink)
{
    const struct nas_message *request = uplink->message;
    const struct bearer *bearer =
        ue_bearer(uplink->claimed, request->bearer_resource_request.linked_ebi);
    if (!bearer)
        return;
    struct esm_subject subject = subject_of(bearer->pdn);
    subject.low_priority = emm_asks_for_low_priority(request);
    note_request(uplink->claimed, subject, request->pti);
    if (!is_always_allowed(request))
        check_t3396(uplink, &subject);
}

/* 6.4.4.3, 6.5.1.4.2: only cause 26 makes the value one for T3396. A value of zero stops it. */
static void set_t3396(struct ue *ue, const struct esm_subject *subject, uint8_t cause,
                      const uint8_t *value, bool certain)
{
    if (cause != ESM_CAUSE_INSUFFICIENT_RESOURCES || !value || subject->emergency)
        return;
    limits_remove(ue, LIMIT_T3396, subject->apn);
    if (certain && gprs_timer3_decode(*value))
        start(ue, LIMIT_T3396, subject->apn, gprs_timer3_decode(*value), subject->low_priority);
}

/* 6.4.1.3, 6.4.2.3, 6.4.3.3 and 6.4.4.3: what the network does to a bearer can stop T3396. */
static void bearer_addressed(struct ue *ue, const struct nas_message *message, bool certain)
{
    const struct nas_deactivate_bearer_request *deactivation = &message->deactivate_bearer_request;
    bool deactivates = message->type == NAS_DEACTIVATE_BEARER_REQUEST;
    if (!ue->judge && !(deactivates && deactivation->t3396))
        return;
    const struct bearer *bearer =
        bearer_find(ue, message->type == NAS_ACTIVATE_DEDICATED_BEARER_REQUEST
                            ? message->activate_dedicated_bearer_request.linked_ebi
                            : message->ebi);
    if (!bearer || bearer->pdn->emergency)
        return;
    struct esm_subject subject = subject_of(bearer->pdn);
    if (!deactivates || deactivation->cause == ESM_CAUSE_REACTIVATION_REQUESTED)
        limits_remove(ue, LIMIT_T3396, subject.apn);
    else
        set_t3396(ue, &subject, deactivation->cause, deactivation->t3396, certain);
}

void back_off_uplink(const struct uplink *uplink)
{
    static void (*const handlers[NAS_TYPES])(const struct uplink *) = {
        [NAS_ATTACH_REQUEST] = emm_requested,
        [NAS_TAU_REQUEST] = emm_requested,
        [NAS_SERVICE_REQUEST] = emm_requested,
        [NAS_EXTENDED_SERVICE_REQUEST] = emm_requested,
        [NAS_CONTROL_PLANE_SERVICE_REQUEST] = emm_requested,
        [NAS_PDN_CONNECTIVITY_REQUEST] = pdn_requested,
        [NAS_ESM_INFORMATION_RESPONSE] = information_given,
        [NAS_BEARER_RESOURCE_ALLOCATION_REQUEST] = resources_requested,
        [NAS_BEARER_RESOURCE_MODIFICATION_REQUEST] = resources_requested,
    };
    if (handlers[uplink->message->type])
        handlers[uplink->message->type](uplink);
}

void back_off_downlink(struct ue *ue, const struct nas_message *message, bool certain)
{
    struct esm_subject *answered = message->pti ? open_request(ue, message->pti) : NULL;
    switch (message->type) {
    case NAS_ATTACH_REJECT:
    case NAS_TAU_REJECT:
    case NAS_SERVICE_REJECT:
        emm_rejected(ue, &message->emm_reject, certain);
        return;
    case NAS_DETACH_REQUEST_DOWNLINK: /* 5.5.2.3.2 */
        if (message->detach_request_downlink.detach_type == NETWORK_DETACH_REATTACH_REQUIRED) {
            limits_remove(ue, LIMIT_T3346, NULL);
            limits_remove(ue, LIMIT_T3396, NULL);
        }
        return;
    case NAS_PDN_CONNECTIVITY_REJECT:
    case NAS_BEARER_RESOURCE_ALLOCATION_REJECT:
    case NAS_BEARER_RESOURCE_MODIFICATION_REJECT:
        if (answered)
            set_t3396(ue, answered, message->esm_reject.cause, message->esm_reject.back_off,
                      certain);
        break;
    case NAS_ACTIVATE_DEFAULT_BEARER_REQUEST:
    case NAS_ACTIVATE_DEDICATED_BEARER_REQUEST:
    case NAS_MODIFY_BEARER_REQUEST:
    case NAS_DEACTIVATE_BEARER_REQUEST:
        bearer_addressed(ue, message, certain);
        break;
    default:
        return;
    }
    if (answered)
        answered->pti = PTI_NONE;
}
