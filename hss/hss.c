#include "hss/hss.h"

#include <stdio.h>

#include "hss/subscribers.h"
#include "lib/security/random.h"

const struct subscription *hss_subscription(const struct hss *hss, imsi_t imsi)
{
    const struct subscriber *subscriber = subscribers_find(hss, imsi);
    return subscriber ? &subscriber->subscription : NULL;
}

msisdn_t hss_msisdn(const struct hss *hss, imsi_t imsi)
{
    const struct subscriber *subscriber = subscribers_find(hss, imsi);
    return subscriber ? subscriber_msisdn(subscriber, imsi) : 0;
}

/* A range's number is out of use while a closer entry serves the IMSI with another, or with none.
 */
imsi_t hss_imsi_of_msisdn(const struct hss *hss, msisdn_t msisdn)
{
    imsi_t imsi = numbering_find(&hss->numbering, msisdn);
    return imsi && !((hss_msisdn(hss, imsi) ^ msisdn) & ~MSISDN_INTERNATIONAL) ? imsi : 0;
}

const struct subscribed_apn *subscription_apn(const struct subscription *subscription,
                                              const char *name)
{
    static const struct subscribed_apn unrestricted = {0};
    const struct subscribed_apn *any = subscription->apn_count ? NULL : &unrestricted;
    for (size_t i = 0; i < subscription->apn_count; i++) {
        if (nas_apn_equal(subscription->apns[i].name, name))
            return &subscription->apns[i];
        if (strcmp(subscription->apns[i].name, "*") == 0)
            any = &subscription->apns[i];
    }
    return any;
}

static bool read_auts(const struct subscriber *subscriber, const struct vector_request *request,
                      uint64_t *sqn_ms)
{
    return subscriber && request->rand &&
           aka_check_auts(&subscriber->credentials, request->rand, request->auts, sqn_ms);
}

bool hss_auts_is_genuine(const struct hss *hss, const struct vector_request *request)
{
    return read_auts(subscribers_find(hss, request->imsi), request, &(uint64_t){0});
}

enum hss_result hss_vector(struct hss *hss, const struct vector_request *request,
                           struct random *random, struct vector_answer *answer)
{
    const struct subscriber *subscriber = subscribers_find(hss, request->imsi);
    answer->note[0] = '\0';
    if (!subscriber)
        return HSS_USER_UNKNOWN;
    struct credentials credentials = subscriber->credentials;
    uint64_t last = subscriber_sqn(hss, subscriber, request->imsi), sqn_ms;
    /* The USIM has refused our newest SQN, so ours follows its own, even backwards. */
    if (read_auts(subscriber, request, &sqn_ms)) {
        snprintf(answer->note, sizeof answer->note, "the USIM's SQN is %llu, and ours was %llu",
                 (unsigned long long)sqn_ms, (unsigned long long)last);
        last = sqn_ms;
        if (credentials.amf == AMF_RESYNCHRONISE) /* TS 34.108 8.1.2.3 */
            credentials.amf = AMF_SEPARATION_BIT;
    }
    if (!subscriber_set_sqn(hss, request->imsi, sqn_next(last)))
        return HSS_DATA_UNAVAILABLE;

    struct aka_vector vector;
    random_bytes(random, answer->rand, RAND_SIZE);
    aka_make_vector(&credentials, answer->rand, sqn_next(last), &vector);
    memcpy(answer->autn, vector.autn, AUTN_SIZE);
    answer->xres = vector.xres;
    derive_kasme(vector.ck, vector.ik, request->serving_network, vector.autn, answer->kasme);
    return HSS_SUCCESS;
}
