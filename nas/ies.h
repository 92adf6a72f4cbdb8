/* The values of information elements, TS 24.301 9.9. Messages hold an enum's value in an octet. */
#pragma once

#include "lib/base/bytes.h"
#include "lib/base/identity.h"
#include "lib/base/usec.h"

/* For an optional IE of an octet or less: `.cause = NAS_OCTET(EMM_CAUSE_CONGESTION)` */
#define NAS_OCTET(value) (&(const uint8_t){value})

/* Whether such an IE is present and has one of these bits. */
static inline bool nas_has(const uint8_t *ie, uint8_t bits)
{
    return ie && *ie & bits;
}

enum { NAS_NO_KEY = 7 }; /* as a key set identifier */

enum nas_attach_type {
    ATTACH_TYPE_EPS = 1,
    ATTACH_TYPE_COMBINED = 2,
    ATTACH_TYPE_RLOS = 3,
    ATTACH_TYPE_EMERGENCY = 6,
    ATTACH_TYPE_DISASTER_ROAMING = 7,
};

enum nas_attach_result { ATTACH_RESULT_EPS_ONLY = 1, ATTACH_RESULT_COMBINED = 2 };

enum nas_ue_detach_type { DETACH_TYPE_EPS = 1, DETACH_TYPE_IMSI = 2, DETACH_TYPE_COMBINED = 3 };

enum nas_network_detach_type {
    NETWORK_DETACH_REATTACH_REQUIRED = 1,
    NETWORK_DETACH_REATTACH_NOT_REQUIRED = 2,
    NETWORK_DETACH_IMSI = 3,
};

enum nas_update_type {
    UPDATE_TYPE_TA = 0,
    UPDATE_TYPE_COMBINED = 1,
    UPDATE_TYPE_COMBINED_WITH_IMSI_ATTACH = 2,
    UPDATE_TYPE_PERIODIC = 3,
    UPDATE_TYPE_DISASTER_ROAMING = 6,
};

enum nas_update_result {
    UPDATE_RESULT_TA = 0,
    UPDATE_RESULT_COMBINED = 1,
    UPDATE_RESULT_TA_WITH_ISR = 4,
    UPDATE_RESULT_COMBINED_WITH_ISR = 5,
};

enum nas_service_type {
    SERVICE_TYPE_MO_CSFB = 0,
    SERVICE_TYPE_MT_CSFB = 1,
    SERVICE_TYPE_MO_CSFB_EMERGENCY = 2,
    SERVICE_TYPE_PACKET_SERVICES = 8,
};

enum nas_control_plane_service_type {
    CP_SERVICE_MOBILE_ORIGINATING,
    CP_SERVICE_MOBILE_TERMINATING
};

enum nas_request_type {
    REQUEST_TYPE_INITIAL = 1,
    REQUEST_TYPE_HANDOVER = 2,
    REQUEST_TYPE_RLOS = 3,
    REQUEST_TYPE_EMERGENCY = 4,
    REQUEST_TYPE_EMERGENCY_HANDOVER = 6,
};

enum nas_pdn_type {
    PDN_TYPE_IPV4 = 1,
    PDN_TYPE_IPV6 = 2,
    PDN_TYPE_IPV4V6 = 3,
    PDN_TYPE_NON_IP = 5,
    PDN_TYPE_ETHERNET = 6,
};

enum nas_test_loop_mode {
    TEST_LOOP_A,
    TEST_LOOP_B,
    TEST_LOOP_C,
    TEST_LOOP_D,
    TEST_LOOP_E,
    TEST_LOOP_F,
    TEST_LOOP_G,
    TEST_LOOP_H,
    TEST_LOOP_I,
};

/* Bits of the half-octet IEs. */
enum { DEVICE_LOW_PRIORITY = 1 };
enum { ESM_INFORMATION_TRANSFER_REQUIRED = 1 };
enum { IMEISV_REQUESTED = 1 };
enum { CONTROL_PLANE_ONLY = 1 };
enum { MS_FEATURE_EXTENDED_PERIODIC_TIMER = 1 };
enum { RADIO_CAPABILITY_UPDATE_NEEDED = 1 };
enum { WLAN_OFFLOAD_IN_S1_MODE = 1, WLAN_OFFLOAD_IN_IU_MODE = 2 };

enum nas_additional_update_type {
    ADDITIONAL_UPDATE_SMS_ONLY = 1,
    ADDITIONAL_UPDATE_SIGNALLING_ACTIVE = 2,
    ADDITIONAL_UPDATE_PREFERS_CP_CIOT = 4,
    ADDITIONAL_UPDATE_PREFERS_UP_CIOT = 8,
};

enum nas_additional_update_result {
    ADDITIONAL_RESULT_CSFB_NOT_PREFERRED = 1,
    ADDITIONAL_RESULT_SMS_ONLY = 2,
};

enum nas_release_assistance { RELEASE_NO_FURTHER_DATA = 1, RELEASE_AFTER_ONE_DOWNLINK = 2 };

/* The values are those of IDENTITY REQUEST, which cannot ask for a GUTI. */
enum nas_identity_type {
    IDENTITY_NONE = 0,
    IDENTITY_IMSI = 1,
    IDENTITY_IMEI = 2,
    IDENTITY_IMEISV = 3,
    IDENTITY_TMSI = 4,
    IDENTITY_GUTI = 6,
};

/* A mobile identity (9.9.2.3) or an EPS mobile identity (9.9.3.12). */
struct nas_identity {
    enum nas_identity_type type;
    union {
        imsi_t imsi;
        struct guti guti; /* its PLMN is zeroed if that was not decimal */
        uint32_t tmsi;
        char digits[17]; /* IMEI: 15; IMEISV: 16 */
    };
};

/* TS 24.008 10.5.1.3. Decoding fails, and zeroes `plmn`, unless the digits are decimal. */
void nas_plmn_encode(struct plmn plmn, uint8_t octets[3]);
bool nas_plmn_decode(const uint8_t octets[3], struct plmn *plmn);

struct lai {
    struct plmn plmn;
    uint16_t lac;
};

enum { NAS_TAIS_MAX = 16, NAS_PLMNS_MAX = 15, NAS_APN_TEXT = 100 };

enum { NAS_EMERGENCY_NUMBERS_MAX = 48 }; /* octets in the value of 9.9.3.37 */

enum nas_tai_list_type { TAI_LIST_OF_TACS, TAI_LIST_CONSECUTIVE, TAI_LIST_OF_TAIS };

/* 9.9.3.33. Leave `parts` zeroed to send one list of TACs for each run of a PLMN. */
struct nas_tai_list {
    uint8_t count;
    struct tai tais[NAS_TAIS_MAX];
    struct nas_tai_list_part {
        uint8_t type, count;
    } parts[NAS_TAIS_MAX];
};

bool nas_tai_list_holds(const struct nas_tai_list *list, struct tai tai);

struct nas_plmn_list {
    uint8_t count;
    struct plmn plmns[NAS_PLMNS_MAX];
};

/* 9.9.4.9 */
struct nas_pdn_address {
    uint8_t type; /* enum nas_pdn_type */
    uint8_t ipv4[4];
    uint8_t interface_id[8];
};

/* Whether the text can be sent: labels of 1 to 63 printable characters, 99 characters in all. */
bool nas_apn_is_valid(const char *apn);

/* By network identifier: in either case, and with or without an operator identifier. */
bool nas_apn_equal(const char *a, const char *b);

enum nas_csfb_response { CSFB_REJECTED, CSFB_ACCEPTED };   /* 9.9.3.5 */
enum nas_paging_identity { PAGED_BY_IMSI, PAGED_BY_TMSI }; /* 9.9.3.25A */

/* 9.9.3.12A */
enum nas_network_feature {
    FEATURE_IMS_VOICE = 1 << 0,
    FEATURE_EMERGENCY_BEARERS = 1 << 1,
    FEATURE_EXTENDED_SERVICE_REQUEST = 1 << 5, /* ESR PS */
    FEATURE_ATTACH_WITHOUT_PDN = 1 << 6,
    FEATURE_CP_CIOT = 1 << 7,
    FEATURE_UP_CIOT = 1 << 8,
    FEATURE_S1_U_DATA = 1 << 9,
    FEATURE_EPCO = 1 << 11,
};

struct nas_network_features {
    uint32_t bits;
    uint8_t size; /* the least number of octets to send */
};

/* TS 24.008 10.5.5.32: two codes of 4 bits. */
struct nas_edrx {
    uint8_t paging_time_window, cycle;
};

usec nas_edrx_cycle(struct nas_edrx edrx, bool nb_s1_mode); /* 0 where the code means "no eDRX" */
usec nas_edrx_window(struct nas_edrx edrx, bool nb_s1_mode);

/* TS 24.008 10.5.3.5a */
struct nas_network_name {
    const char *text; /* UTF-8 */
    bool add_country_initials;
    bool ucs2; /* even if the GSM default alphabet would do */
};

/* TS 24.008 10.5.3.9 */
struct nas_time {
    int64_t utc; /* seconds since 1970, in the years 2000 to 2099 */
    int8_t zone; /* quarters of an hour east of Greenwich */
};

/* TS 36.509 6.1, for mode A. */
struct nas_loop_scaling {
    uint8_t count;
    struct nas_loop_drb {
        uint16_t sdu_bits;
        uint8_t drb; /* 1 to 32 */
    } drbs[8];
};
