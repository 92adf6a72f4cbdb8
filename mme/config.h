/* How the MME behaves. A plain value: copy it, change it, and hand it to mme_configure. */
#pragma once

#include "hss/hss.h"
#include "lib/base/error.h"
#include "lib/base/plmns.h"
#include "lib/base/usec.h"
#include "lib/security/algorithms.h"
#include "nas/ies.h"
#include "nas/pco.h"
#include "nas/qos.h"
#include "s1ap/ies.h"

enum timer_id {
    /* TS 24.301 tables 10.2.2 and 10.3.2 */
    T3413,
    T3422,
    T3450,
    T3460,
    T3470,
    T3485,
    T3486,
    T3489,
    T3495,
    /* TS 24.011 5.3.2 and 6.3.1 */
    TC1N,
    TR1N,
    /* Given to the UE */
    T3402, /* 0: not sent */
    T3412, /* NEVER: deactivated */
    /* 5.3.5 */
    TIMER_MOBILE_REACHABLE, /* 0: four minutes more than the UE's T3412 */
    TIMER_IMPLICIT_DETACH,
    /* Our own */
    TIMER_PURGE,        /* how long a detached UE's GUTI and keys are kept */
    TIMER_S1_GUARD,     /* for any answer of an eNB */
    TIMER_HANDOVER,     /* from HANDOVER REQUIRED to HANDOVER NOTIFY */
    TIMER_TEST_CONTROL, /* for the answer to a TS 36.509 message */
    TIMER_ANSWER,       /* for a ping's reply, or the awaited answer to any NAS message */
    TIMER_OPERATOR,     /* for someone to switch the UE on or off */
    TIMER_POSTAMBLE,    /* the wait of TS 36.523-3 table 10.3.3.2-1 */
    TIMER_COUNT
};

/* "t3485", "mobile_reachable", ... */
const char *timer_name(enum timer_id timer);

enum { TACS_MAX = 256, APNS_MAX = 32, NAME_TEXT = 64 };

/* An IMEI has 14 digits before its check digit. An IMEISV has two more in place of that. */
enum { IMEI_DIGITS = 14, IMEISV_TEXT = 17, BARRED_IMEIS_MAX = 256 };

enum { SMS_QUEUE_MAX = 1000000, SMS_QUEUE_PER_UE_MAX = 4096 };

struct apn {
    char name[NAS_APN_TEXT];            /* "*" stands for every name that no other APN has */
    struct prefix ipv4_pool, ipv6_pool; /* without one, that family is not offered */
    bool non_ip, ethernet;
    bool single_address; /* IPv4v6 is answered with IPv4 and cause 52 */
    bool emergency;      /* used for emergency PDN connections, in place of the first APN */
    struct eps_qos qos;
    struct s1ap_arp arp;
    struct ambr ambr; /* zero: not sent */
    struct pco_settings pco;
    int wlan_offload;      /* WLAN_OFFLOAD_IN_ bits, or NOT_SET */
    int serving_plmn_rate; /* messages in 6 minutes, or NOT_SET */
};

enum { FORBIDDEN_AREAS_MAX = 64, RESTRICTION_PLMNS_MAX = 15 };

/* A Handover Restriction List (TS 36.413 9.2.1.22). An area is forbidden in each of the PLMNs. */
struct restrictions {
    uint8_t plmn_count, tac_count, lac_count;
    struct plmn equivalent_plmns[RESTRICTION_PLMNS_MAX];
    uint16_t forbidden_tacs[FORBIDDEN_AREAS_MAX], forbidden_lacs[FORBIDDEN_AREAS_MAX];
    int forbidden_rats; /* a value of Forbidden inter RATs, or NOT_SET */
    bool nr_restricted_in_eps, unlicensed_restricted, nr_restricted_in_5gs;
};

#define NO_RESTRICTIONS ((struct restrictions){.forbidden_rats = NOT_SET})

enum profile { PROFILE_DEFAULT, PROFILE_TS_36_508 };
enum emergency { EMERGENCY_ANYONE, EMERGENCY_AUTHENTICATED, EMERGENCY_OFF };
enum congested { CONGESTED_NOBODY, CONGESTED_LOW_PRIORITY, CONGESTED_EVERYONE };

struct mme_config {
    /* Besides the values that mme_config_defaults gives it, a profile picks codings. */
    enum profile profile;
    bool force; /* take algorithms, and a QoS of APNs, that a UE or an eNB ought to refuse */
    bool judge; /* report each uplink NAS message that departs from what a correct UE sends */

    char name[S1AP_NAME_MAX + 1];
    struct plmns plmns; /* those served, which share the MME group and code */
    uint16_t mme_group;
    uint8_t mme_code, relative_capacity;
    uint16_t lac; /* for a combined attach */
    struct tacs {
        size_t count;
        uint16_t items[TACS_MAX];
    } tacs,             /* those served; none for any */
        tai_list;       /* up to 15 that a UE is registered in besides its own */
    bool loose_targets; /* a macro id may name the home eNB that starts with it */

    /* What eNBs are told for S1-U. If unspecified, the address at which each one reached us. */
    struct ip s1u_address;
    bool gtpu_follow_uplink; /* downlink goes to where an eNB's uplink comes from, as for a NAT */

    struct {
        struct preference {
            size_t count;
            uint8_t items[4];
        } ciphering, integrity;
        bool always_authenticate; /* also an attach that passes the integrity check */
        bool accept_padded_res;   /* one that is right, but has further octets */
        bool hash_mme;
        bool request_imeisv;
        bool second_try; /* after the UE has refused a challenge or a security mode command */
    } security;

    struct attach_policy attach;
    uint8_t unknown_subscriber_cause;
    enum emergency emergency;
    struct plmns equivalent_plmns;
    struct emergency_numbers {
        uint8_t size;
        uint8_t octets[NAS_EMERGENCY_NUMBERS_MAX]; /* the IE's value */
    } emergency_numbers;
    struct {
        size_t count;
        char items[BARRED_IMEIS_MAX][IMEISV_TEXT]; /* an IMEI, an IMEISV, or first digits and "*" */
    } barred_imeis;
    bool ims_voice;
    bool tau_reallocates_guti; /* unless it is periodic */
    unsigned paging_retransmissions;
    struct ambr ue_ambr; /* zero: the sum of the APN-AMBRs in use */
    struct restrictions restrictions;

    struct {
        bool accept;
        uint8_t cause; /* EMM; of the SERVICE REJECT otherwise */
        usec t3442;    /* goes with cause 39 */
    } cs_fallback;

    struct {
        bool after_attach;
        char full_name[NAME_TEXT], short_name[NAME_TEXT];
        int time_zone;       /* quarters of an hour east of Greenwich */
        int daylight_saving; /* how many hours of that are daylight saving, or NOT_SET */
    } emm_information;

    struct {
        bool control_plane, attach_without_pdn, psm, edrx;
        usec t3324, t3412_extended;         /* NOT_SET: as the UE asks */
        int edrx_cycle, paging_time_window; /* codes of TS 24.008 10.5.5.32, or NOT_SET */
        bool user_plane;                    /* user plane CIoT: suspend and resume */
    } iot;

    struct {
        enum congested emm, esm;
        usec t3346, t3396;
    } congestion;

    struct {
        msisdn_t centre;
        usec validity;         /* of a message that states none */
        bool only_subscribers; /* a message for any other number is refused */
        uint8_t reject_cause;  /* if not 0, the RP cause with which every message is refused */
    } sms;

    struct {
        uint32_t max_ues, max_half_attached, max_enbs;
        uint32_t max_sms, max_sms_per_ue; /* the parts that wait in the centre */
    } limits;

    usec timers[TIMER_COUNT];

    size_t apn_count;
    struct apn apns[APNS_MAX]; /* the first is the default */
};

void mme_config_defaults(struct mme_config *config, enum profile profile);

/* What an APN has where a user says nothing, and no pool. */
void apn_defaults(struct apn *apn, enum profile profile);

/* False, with the member at fault, if it cannot work. */
bool mme_config_check(const struct mme_config *config, struct error *error);

/* By network identifier, in either case, with or without an operator identifier; else "*". */
const struct apn *apn_find(const struct mme_config *config, const char *name);

bool tac_is_served(const struct mme_config *config, uint16_t tac);
