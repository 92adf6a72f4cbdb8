/*
 * The EMM messages, TS 24.301 8.2. An optional IE is absent when its pointer, or the `data` of its
 * octets, is NULL. Timers are coded as in gprs_timer.h: GPRS timer 3 where it says so. A bearer
 * status has bit N set for an active EBI N. `mapped` is the type of security context flag of `ksi`.
 */
#pragma once

#include "nas/ies.h"

/* The optional IEs that ATTACH REQUEST and TRACKING AREA UPDATE REQUEST share. */
#define NAS_REGISTRATION_REQUEST_IES                                                               \
    const struct guti *additional_guti;                                                            \
    const struct tai *last_visited_tai;                                                            \
    const struct lai *old_lai;                                                                     \
    const struct nas_edrx *edrx;                                                                   \
    const uint8_t *t3324, *t3412_extended;                                                         \
    const uint8_t *additional_update_type, *device_properties, *old_guti_type, *tmsi_status;       \
    const uint8_t *ms_network_feature_support, *voice_domain_preference, *ue_status;               \
    const uint8_t *additional_information_requested, *radio_capability_id_availability;            \
    const uint8_t *nb_s1_drx;                                                                      \
    const uint16_t *imsi_offset;                                                                   \
    struct bytes drx, ms_network_capability, additional_security_capability;                       \
    struct bytes old_p_tmsi_signature, classmark_2, classmark_3, supported_codecs, nri_container;  \
    struct bytes n1_ue_network_capability, wus_assistance, disaster_plmn

/* The optional IEs that ATTACH ACCEPT and TRACKING AREA UPDATE ACCEPT share. */
#define NAS_REGISTRATION_ACCEPT_IES                                                                \
    const struct guti *guti;                                                                       \
    const struct lai *lai;                                                                         \
    const struct nas_identity *ms_identity;                                                        \
    const struct nas_plmn_list *equivalent_plmns;                                                  \
    const struct nas_network_features *network_features;                                           \
    const struct nas_edrx *edrx;                                                                   \
    const uint8_t *cause, *additional_update_result;                                               \
    const uint8_t *t3402, *t3423, *t3324, *t3448, *t3412_extended, *t3447 /* timer 3 */;           \
    const uint8_t *sms_services_status, *non_3gpp_policies, *network_policy;                       \
    const uint8_t *radio_capability_id_deletion, *nb_s1_drx;                                       \
    const uint16_t *dcn_id, *imsi_offset;                                                          \
    const struct nas_tai_list *forbidden_for_roaming, *forbidden_for_regional_service;             \
    struct bytes emergency_numbers, extended_emergency_numbers, ciphering_key_data;                \
    struct bytes radio_capability_id, wus_assistance, unavailability, access_technology_control;   \
    struct bytes store_and_forward, disaster_roaming_wait, disaster_return_wait, disaster_plmns

struct nas_attach_request {
    uint8_t attach_type, ksi;
    bool mapped;
    struct nas_identity identity;
    struct bytes ue_network_capability, esm;
    NAS_REGISTRATION_REQUEST_IES;
};

struct nas_attach_accept {
    uint8_t result, t3412;
    struct nas_tai_list tai_list;
    struct bytes esm;
    NAS_REGISTRATION_ACCEPT_IES;
};

struct nas_attach_complete {
    struct bytes esm;
};

struct nas_tau_request {
    uint8_t update_type, ksi;
    bool active, mapped;
    struct guti old_guti;
    struct bytes ue_network_capability;
    const uint16_t *bearer_status;
    const uint8_t *non_current_ksi, *gprs_cksn, *radio_capability_update_needed, *ue_request_type;
    const uint32_t *nonce_ue;
    struct bytes paging_restriction, unavailability;
    NAS_REGISTRATION_REQUEST_IES;
};

struct nas_tau_accept {
    uint8_t result;
    const uint8_t *t3412, *additional_request_result, *maximum_time_offset /* timer 3 */;
    const struct nas_tai_list *tai_list;
    const uint16_t *bearer_status, *header_compression_status;
    NAS_REGISTRATION_ACCEPT_IES;
};

/* ATTACH REJECT, TRACKING AREA UPDATE REJECT and SERVICE REJECT. */
struct nas_emm_reject {
    uint8_t cause;
    const uint8_t *t3346, *lower_bound_timer /* timer 3 */;
    struct bytes esm;              /* attach */
    const uint8_t *t3402;          /* attach */
    const uint8_t *extended_cause; /* attach and update */
    const uint8_t *t3442, *t3448;  /* service */
    const struct nas_tai_list *forbidden_for_roaming, *forbidden_for_regional_service;
    struct bytes access_technology_control, store_and_forward, disaster_return_wait;
};

struct nas_detach_request_uplink {
    uint8_t detach_type, ksi;
    bool switch_off, mapped;
    struct nas_identity identity;
};

struct nas_detach_request_downlink {
    uint8_t detach_type;
    const uint8_t *cause, *lower_bound_timer /* timer 3 */;
    const struct nas_tai_list *forbidden_for_roaming, *forbidden_for_regional_service;
    struct bytes access_technology_control, store_and_forward, disaster_return_wait;
};

struct nas_service_request {
    uint8_t ksi, sequence; /* the low 5 bits of the NAS COUNT */
    uint16_t short_mac;
};

struct nas_extended_service_request {
    uint8_t service_type, ksi;
    bool mapped;
    struct nas_identity identity; /* the M-TMSI, as a TMSI */
    const uint8_t *csfb_response, *device_properties, *ue_request_type;
    const uint16_t *bearer_status;
    struct bytes paging_restriction;
};

struct nas_control_plane_service_request {
    uint8_t service_type, ksi;
    bool active, mapped;
    struct bytes esm, container, paging_restriction;
    const uint16_t *bearer_status;
    const uint8_t *device_properties, *ue_request_type;
};

struct nas_service_accept {
    const uint16_t *bearer_status;
    const uint8_t *t3448, *additional_request_result;
    const struct nas_tai_list *forbidden_for_roaming, *forbidden_for_regional_service;
    struct bytes store_and_forward;
};

struct nas_guti_reallocation_command {
    struct guti guti;
    const struct nas_tai_list *tai_list;
    const uint16_t *dcn_id;
    const uint8_t *radio_capability_id_deletion;
    struct bytes radio_capability_id, access_technology_control;
};

struct nas_authentication_request {
    uint8_t ksi;
    bool mapped;
    struct bytes rand, autn; /* 16 octets each */
};

struct nas_authentication_response {
    struct bytes res; /* 4 to 16 octets */
};

struct nas_authentication_failure {
    uint8_t cause;
    struct bytes auts; /* 14 octets */
};

struct nas_identity_request {
    uint8_t identity_type;
};

struct nas_identity_response {
    struct nas_identity identity;
};

struct nas_security_mode_command {
    uint8_t eea, eia, ksi;
    bool mapped;
    struct bytes replayed_capability, hash_mme, replayed_additional_capability;
    const uint8_t *imeisv_request, *radio_capability_id_request, *coarse_location_request;
    const uint32_t *replayed_nonce_ue, *nonce_mme;
};

struct nas_security_mode_complete {
    const struct nas_identity *imeisv;
    struct bytes replayed_message, radio_capability_id, coarse_location;
};

/* SECURITY MODE REJECT, EMM STATUS and ESM STATUS. */
struct nas_status {
    uint8_t cause;
};

struct nas_emm_information {
    const struct nas_network_name *full_name, *short_name;
    const int8_t *time_zone; /* quarters of an hour east of Greenwich */
    const struct nas_time *time;
    const uint8_t *daylight_saving; /* hours */
};

struct nas_transport {
    struct bytes container;
};

struct nas_generic_transport {
    uint8_t container_type;
    struct bytes container, additional_information;
};

struct nas_cs_service_notification {
    uint8_t paging_identity;
    const uint8_t *ss_code, *lcs_indicator;
    struct bytes cli, lcs_client_identity;
};
