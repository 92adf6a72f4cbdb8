/*
 * All that an MME may ask of the HSS, after S6a (TS 29.272): subscription data, and authentication
 * vectors. Keys and sequence numbers stay behind this interface.
 */
#pragma once

#include "lib/base/address.h"
#include "lib/base/identity.h"
#include "lib/base/msisdn.h"
#include "lib/security/keys.h"
#include "nas/ies.h"

struct hss;
struct random;

enum { NOT_SET = -1, NO_TEST_MODE = -2 };

enum combined { COMBINED_AS_REQUESTED, COMBINED_ALWAYS, COMBINED_NEVER, COMBINED_IF_VOICE_CENTRIC };

/* How an attach is answered. On a subscriber, a field that is NOT_SET is the configuration's. */
struct attach_policy {
    int test_mode; /* enum nas_test_loop_mode, or NO_TEST_MODE */
    int release;   /* whether the connection is released after it */
    int combined;  /* enum combined */
};

#define ATTACH_POLICY_NOT_SET ((struct attach_policy){NOT_SET, NOT_SET, NOT_SET})

struct subscribed_apn {
    char name[NAS_APN_TEXT];
    struct ip ipv4, ipv6; /* static addresses, for a single subscriber; or none */
};

struct subscription {
    struct attach_policy attach;
    uint8_t qci; /* of the default APN's default bearer, or 0 for the APN's own */

    /* The first is the default. With none, or with "*", every APN is allowed. */
    size_t apn_count;
    const struct subscribed_apn *apns;
};

/* NULL for an unknown IMSI. Valid until the subscribers are next changed. */
const struct subscription *hss_subscription(const struct hss *hss, imsi_t imsi);

/* The one part of the subscription data that differs within a range. 0 if the IMSI has none. */
msisdn_t hss_msisdn(const struct hss *hss, imsi_t imsi);

/* Who has these digits as an MSISDN, with or without a "+". 0 for nobody. */
imsi_t hss_imsi_of_msisdn(const struct hss *hss, msisdn_t msisdn);

/* NULL if the subscription has a list of APNs, and this one is not on it. */
const struct subscribed_apn *subscription_apn(const struct subscription *subscription,
                                              const char *name);

struct vector_request {
    imsi_t imsi;
    struct plmn serving_network;

    /* Re-Synchronization-Info: the challenge that the USIM found stale, and its answer. Or NULL. */
    const uint8_t *rand;
    struct bytes auts;
};

struct vector_answer {
    uint8_t rand[RAND_SIZE], autn[AUTN_SIZE];
    struct res xres;
    uint8_t kasme[KASME_SIZE];
    char note[80]; /* for the log: what a resynchronisation found; or empty */
};

enum hss_result { HSS_SUCCESS, HSS_USER_UNKNOWN, HSS_DATA_UNAVAILABLE };

/* One fresh E-UTRAN vector. An AUTS that is not genuine is ignored (TS 33.102 6.3.5). */
enum hss_result hss_vector(struct hss *hss, const struct vector_request *request,
                           struct random *random, struct vector_answer *answer);

/* Whether the request's AUTS is this subscriber's answer to its RAND. Changes nothing. */
bool hss_auts_is_genuine(const struct hss *hss, const struct vector_request *request);
