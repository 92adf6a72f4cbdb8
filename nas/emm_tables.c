/* The EMM messages, TS 24.301 8.2. */
#include "nas/tables.h"

/* clang-format off */

/* Runs of IEs that attach and tracking area update share, named for their first and last. */
#define ACCEPT_LAI_TO_EDRX \
    TV(0x13, lai, lai), \
    TLV(0x23, ms_identity, mobile_identity), \
    TV(0x53, cause, emm_cause), \
    TV(0x17, t3402, timer), \
    TV(0x59, t3423, timer), \
    TLV(0x4a, equivalent_plmns, plmn_list), \
    TLV(0x34, emergency_numbers, emergency_numbers), \
    TLV(0x64, network_features, network_features), \
    TV_HALF(0xf0, additional_update_result, additional_update_result), \
    TLV(0x5e, t3412_extended, t3412_extended), \
    TLV(0x6a, t3324, timer), \
    TLV(0x6e, edrx, edrx)

#define ACCEPT_DCN_ID_TO_IMSI_OFFSET \
    TLV(0x65, dcn_id, u16), \
    TV_HALF(0xe0, sms_services_status, u8), \
    TV_HALF(0xd0, non_3gpp_policies, u8), \
    TLV(0x6b, t3448, timer), \
    TV_HALF(0xc0, network_policy, u8), \
    TLV(0x6c, t3447, timer_3), \
    TLV_E(0x7a, extended_emergency_numbers, octets), \
    TLV_E(0x7c, ciphering_key_data, octets), \
    TLV(0x66, radio_capability_id, octets), \
    TV_HALF(0xb0, radio_capability_id_deletion, u8), \
    TLV(0x35, wus_assistance, octets), \
    TLV(0x36, nb_s1_drx, u8), \
    TLV(0x38, imsi_offset, u16)

#define REQUEST_NETWORK_FEATURES_TO_IMSI_OFFSET \
    TV_HALF(0xc0, ms_network_feature_support, ms_network_feature_support), \
    TLV(0x10, nri_container, octets), \
    TLV(0x6a, t3324, timer), \
    TLV(0x5e, t3412_extended, t3412_extended), \
    TLV(0x6e, edrx, edrx), \
    TLV(0x6f, additional_security_capability, additional_security_capability), \
    TLV(0x6d, ue_status, ue_status), \
    TV(0x17, additional_information_requested, u8), \
    TLV(0x32, n1_ue_network_capability, octets), \
    TLV(0x34, radio_capability_id_availability, u8), \
    TLV(0x35, wus_assistance, octets), \
    TLV(0x36, nb_s1_drx, u8), \
    TLV(0x38, imsi_offset, u16)

/* 8.2.1 */
#define BODY struct nas_attach_accept
static const struct nas_field attach_accept[] = {
    BITS(0x07, result, attach_result),
    V(t3412, timer),
    LV(tai_list, tai_list),
    LV_E(esm, esm),
    TLV(0x50, guti, guti),
    ACCEPT_LAI_TO_EDRX,
    ACCEPT_DCN_ID_TO_IMSI_OFFSET,
    TLV(0x1d, forbidden_for_roaming, tai_list),
    TLV(0x1e, forbidden_for_regional_service, tai_list),
    TLV(0x1f, unavailability, octets),
    TLV(0x20, access_technology_control, octets),
    TLV(0x21, store_and_forward, octets),
    TLV(0x22, disaster_roaming_wait, octets),
    TLV(0x24, disaster_return_wait, octets),
    TLV(0x25, disaster_plmns, octets),
};

/* 8.2.2 */
#undef BODY
#define BODY struct nas_attach_complete
static const struct nas_field attach_complete[] = {
    LV_E(esm, esm),
};

/* 8.2.3 */
#undef BODY
#define BODY struct nas_emm_reject
static const struct nas_field attach_reject[] = {
    V(cause, emm_cause),
    TLV_E(0x78, esm, esm),
    TLV(0x5f, t3346, timer),
    TLV(0x16, t3402, timer),
    TV_HALF(0xa0, extended_cause, extended_cause),
    TLV(0x1c, lower_bound_timer, timer_3),
    TLV(0x1d, forbidden_for_roaming, tai_list),
    TLV(0x1e, forbidden_for_regional_service, tai_list),
    TLV(0x20, access_technology_control, octets),
    TLV(0x21, store_and_forward, octets),
};

/* 8.2.4 */
#undef BODY
#define BODY struct nas_attach_request
static const struct nas_field attach_request[] = {
    BITS(0x07, attach_type, attach_type),
    MORE_BITS(0x70, ksi, u8),
    MORE_BITS(0x80, mapped, flag),
    LV(identity, eps_identity),
    LV(ue_network_capability, ue_network_capability),
    LV_E(esm, esm),
    TV(0x19, old_p_tmsi_signature, p_tmsi_signature),
    TLV(0x50, additional_guti, guti),
    TV(0x52, last_visited_tai, tai),
    TV(0x5c, drx, drx),
    TLV(0x31, ms_network_capability, ms_network_capability),
    TV(0x13, old_lai, lai),
    TV_HALF(0x90, tmsi_status, tmsi_status),
    TLV(0x11, classmark_2, octets),
    TLV(0x20, classmark_3, octets),
    TLV(0x40, supported_codecs, octets),
    TV_HALF(0xf0, additional_update_type, additional_update_type),
    TLV(0x5d, voice_domain_preference, voice_domain_preference),
    TV_HALF(0xd0, device_properties, device_properties),
    TV_HALF(0xe0, old_guti_type, guti_type),
    REQUEST_NETWORK_FEATURES_TO_IMSI_OFFSET,
    TLV(0x26, disaster_plmn, octets),
};

/* 8.2.5 */
#undef BODY
#define BODY struct nas_authentication_failure
static const struct nas_field authentication_failure[] = {
    V(cause, emm_cause),
    TLV(0x30, auts, auts),
};

/* 8.2.7 */
#undef BODY
#define BODY struct nas_authentication_request
static const struct nas_field authentication_request[] = {
    BITS(0x07, ksi, u8),
    MORE_BITS(0x08, mapped, flag),
    V(rand, rand),
    LV(autn, autn),
};

/* 8.2.8 */
#undef BODY
#define BODY struct nas_authentication_response
static const struct nas_field authentication_response[] = {
    LV(res, res),
};

/* 8.2.9 */
#undef BODY
#define BODY struct nas_cs_service_notification
static const struct nas_field cs_service_notification[] = {
    BITS(0x01, paging_identity, paging_identity),
    TLV(0x60, cli, octets),
    TV(0x61, ss_code, u8),
    TV(0x62, lcs_indicator, u8),
    TLV(0x63, lcs_client_identity, octets),
};

/* 8.2.11.1 */
#undef BODY
#define BODY struct nas_detach_request_uplink
static const struct nas_field detach_request_uplink[] = {
    BITS(0x07, detach_type, ue_detach_type),
    MORE_BITS(0x08, switch_off, flag),
    MORE_BITS(0x70, ksi, u8),
    MORE_BITS(0x80, mapped, flag),
    LV(identity, eps_identity),
};

/* 8.2.11.2 */
#undef BODY
#define BODY struct nas_detach_request_downlink
static const struct nas_field detach_request_downlink[] = {
    BITS(0x07, detach_type, network_detach_type),
    TV(0x53, cause, emm_cause),
    TLV(0x1c, lower_bound_timer, timer_3),
    TLV(0x1d, forbidden_for_roaming, tai_list),
    TLV(0x1e, forbidden_for_regional_service, tai_list),
    TLV(0x20, access_technology_control, octets),
    TLV(0x21, store_and_forward, octets),
    TLV(0x24, disaster_return_wait, octets),
};

/* 8.2.12 and 8.2.30 */
#undef BODY
#define BODY struct nas_transport
static const struct nas_field transport[] = {
    LV(container, sms_container),
};

/* 8.2.13 */
#undef BODY
#define BODY struct nas_emm_information
static const struct nas_field emm_information[] = {
    TLV(0x43, full_name, network_name),
    TLV(0x45, short_name, network_name),
    TV(0x46, time_zone, time_zone),
    TV(0x47, time, time),
    TLV(0x49, daylight_saving, u8),
};

/* 8.2.14 and 8.2.22 */
#undef BODY
#define BODY struct nas_status
static const struct nas_field status[] = {
    V(cause, emm_cause),
};

/* 8.2.15 */
#undef BODY
#define BODY struct nas_extended_service_request
static const struct nas_field extended_service_request[] = {
    BITS(0x0f, service_type, service_type),
    MORE_BITS(0x70, ksi, u8),
    MORE_BITS(0x80, mapped, flag),
    LV(identity, mobile_identity),
    TV_HALF(0xb0, csfb_response, csfb_response),
    TLV(0x57, bearer_status, bearer_status),
    TV_HALF(0xd0, device_properties, device_properties),
    TLV(0x29, ue_request_type, ue_request_type),
    TLV(0x28, paging_restriction, octets),
};

/* 8.2.16 */
#undef BODY
#define BODY struct nas_guti_reallocation_command
static const struct nas_field guti_reallocation_command[] = {
    LV(guti, guti),
    TLV(0x54, tai_list, tai_list),
    TLV(0x65, dcn_id, u16),
    TLV(0x66, radio_capability_id, octets),
    TV_HALF(0xb0, radio_capability_id_deletion, u8),
    TLV(0x20, access_technology_control, octets),
};

/* 8.2.18 */
#undef BODY
#define BODY struct nas_identity_request
static const struct nas_field identity_request[] = {
    BITS(0x07, identity_type, identity_type),
};

/* 8.2.19 */
#undef BODY
#define BODY struct nas_identity_response
static const struct nas_field identity_response[] = {
    LV(identity, mobile_identity),
};

/* 8.2.20 */
#undef BODY
#define BODY struct nas_security_mode_command
static const struct nas_field security_mode_command[] = {
    BITS(0x70, eea, u8),
    MORE_BITS(0x07, eia, u8),
    BITS(0x07, ksi, u8),
    MORE_BITS(0x08, mapped, flag),
    LV(replayed_capability, security_capability),
    TV_HALF(0xc0, imeisv_request, flag),
    TV(0x55, replayed_nonce_ue, u32),
    TV(0x56, nonce_mme, u32),
    TLV(0x4f, hash_mme, hash_mme),
    TLV(0x6f, replayed_additional_capability, additional_security_capability),
    TLV(0x37, radio_capability_id_request, u8),
    TV_HALF(0xd0, coarse_location_request, u8),
};

/* 8.2.21 */
#undef BODY
#define BODY struct nas_security_mode_complete
static const struct nas_field security_mode_complete[] = {
    TLV(0x23, imeisv, mobile_identity),
    TLV_E(0x79, replayed_message, octets),
    TLV(0x66, radio_capability_id, octets),
    TLV(0x67, coarse_location, octets),
};

/* 8.2.24 */
#undef BODY
#define BODY struct nas_emm_reject
static const struct nas_field service_reject[] = {
    V(cause, emm_cause),
    TV(0x5b, t3442, timer),
    TLV(0x5f, t3346, timer),
    TLV(0x6b, t3448, timer),
    TLV(0x1c, lower_bound_timer, timer_3),
    TLV(0x1d, forbidden_for_roaming, tai_list),
    TLV(0x1e, forbidden_for_regional_service, tai_list),
    TLV(0x20, access_technology_control, octets),
    TLV(0x21, store_and_forward, octets),
    TLV(0x24, disaster_return_wait, octets),
};

/* 8.2.25 */
#undef BODY
#define BODY struct nas_service_request
static const struct nas_field service_request[] = {
    BITS(0xe0, ksi, u8),
    MORE_BITS(0x1f, sequence, u8),
    V(short_mac, u16),
};

/* 8.2.26 */
#undef BODY
#define BODY struct nas_tau_accept
static const struct nas_field tau_accept[] = {
    BITS(0x07, result, update_result),
    TV(0x5a, t3412, timer),
    TLV(0x50, guti, guti),
    TLV(0x54, tai_list, tai_list),
    TLV(0x57, bearer_status, bearer_status),
    ACCEPT_LAI_TO_EDRX,
    TLV(0x68, header_compression_status, bearer_status),
    ACCEPT_DCN_ID_TO_IMSI_OFFSET,
    TLV(0x37, additional_request_result, u8),
    TLV(0x1d, forbidden_for_roaming, tai_list),
    TLV(0x1e, forbidden_for_regional_service, tai_list),
    TLV(0x39, maximum_time_offset, timer_3),
    TLV(0x1f, unavailability, octets),
    TLV(0x20, access_technology_control, octets),
    TLV(0x21, store_and_forward, octets),
    TLV(0x22, disaster_roaming_wait, octets),
    TLV(0x24, disaster_return_wait, octets),
    TLV(0x25, disaster_plmns, octets),
};

/* 8.2.28 */
#undef BODY
#define BODY struct nas_emm_reject
static const struct nas_field tau_reject[] = {
    V(cause, emm_cause),
    TLV(0x5f, t3346, timer),
    TV_HALF(0xa0, extended_cause, extended_cause),
    TLV(0x1c, lower_bound_timer, timer_3),
    TLV(0x1d, forbidden_for_roaming, tai_list),
    TLV(0x1e, forbidden_for_regional_service, tai_list),
    TLV(0x20, access_technology_control, octets),
    TLV(0x21, store_and_forward, octets),
    TLV(0x24, disaster_return_wait, octets),
};

/* 8.2.29 */
#undef BODY
#define BODY struct nas_tau_request
static const struct nas_field tau_request[] = {
    BITS(0x07, update_type, update_type),
    MORE_BITS(0x08, active, flag),
    MORE_BITS(0x70, ksi, u8),
    MORE_BITS(0x80, mapped, flag),
    LV(old_guti, guti),
    TV_HALF(0xb0, non_current_ksi, non_current_ksi),
    TV_HALF(0x80, gprs_cksn, u8),
    TV(0x19, old_p_tmsi_signature, p_tmsi_signature),
    TLV(0x50, additional_guti, guti),
    TV(0x55, nonce_ue, u32),
    TLV(0x58, ue_network_capability, ue_network_capability),
    TV(0x52, last_visited_tai, tai),
    TV(0x5c, drx, drx),
    TV_HALF(0xa0, radio_capability_update_needed, flag),
    TLV(0x57, bearer_status, bearer_status),
    TLV(0x31, ms_network_capability, ms_network_capability),
    TV(0x13, old_lai, lai),
    TV_HALF(0x90, tmsi_status, tmsi_status),
    TLV(0x11, classmark_2, octets),
    TLV(0x20, classmark_3, octets),
    TLV(0x40, supported_codecs, octets),
    TV_HALF(0xf0, additional_update_type, additional_update_type),
    TLV(0x5d, voice_domain_preference, voice_domain_preference),
    TV_HALF(0xe0, old_guti_type, guti_type),
    TV_HALF(0xd0, device_properties, device_properties),
    REQUEST_NETWORK_FEATURES_TO_IMSI_OFFSET,
    TLV(0x29, ue_request_type, ue_request_type),
    TLV(0x28, paging_restriction, octets),
    TLV(0x30, unavailability, octets),
    TLV(0x26, disaster_plmn, octets),
};

/* 8.2.31 and 8.2.32 */
#undef BODY
#define BODY struct nas_generic_transport
static const struct nas_field generic_transport[] = {
    V(container_type, container_type),
    LV_E(container, container),
    TLV(0x65, additional_information, octets),
};

/* 8.2.33 */
#undef BODY
#define BODY struct nas_control_plane_service_request
static const struct nas_field control_plane_service_request[] = {
    BITS(0x07, service_type, control_plane_service_type),
    MORE_BITS(0x08, active, flag),
    MORE_BITS(0x70, ksi, u8),
    MORE_BITS(0x80, mapped, flag),
    TLV_E(0x78, esm, esm),
    TLV(0x67, container, sms_container),
    TLV(0x57, bearer_status, bearer_status),
    TV_HALF(0xd0, device_properties, device_properties),
    TLV(0x29, ue_request_type, ue_request_type),
    TLV(0x28, paging_restriction, octets),
};

/* 8.2.34 */
#undef BODY
#define BODY struct nas_service_accept
static const struct nas_field service_accept[] = {
    TLV(0x57, bearer_status, bearer_status),
    TLV(0x6b, t3448, timer),
    TLV(0x37, additional_request_result, u8),
    TLV(0x1d, forbidden_for_roaming, tai_list),
    TLV(0x1e, forbidden_for_regional_service, tai_list),
    TLV(0x21, store_and_forward, octets),
};

#define PROTOCOL NAS_EMM
#define FIRST NAS_FIRST_EMM
const struct nas_schema nas_emm_schemas[] = {
    MESSAGE(ATTACH_REQUEST, 0x41, UP, attach_request, attach_request, "attach-request"),
    MESSAGE(ATTACH_ACCEPT, 0x42, DOWN, attach_accept, attach_accept, "attach-accept"),
    MESSAGE(ATTACH_COMPLETE, 0x43, UP, attach_complete, attach_complete, "attach-complete"),
    MESSAGE(ATTACH_REJECT, 0x44, DOWN, emm_reject, attach_reject, "attach-reject"),
    MESSAGE(DETACH_REQUEST_UPLINK, 0x45, UP, detach_request_uplink, detach_request_uplink,
            "detach-request"),
    MESSAGE(DETACH_REQUEST_DOWNLINK, 0x45, DOWN, detach_request_downlink, detach_request_downlink,
            "detach-request"),
    EMPTY(DETACH_ACCEPT, 0x46, UP | DOWN, "detach-accept"),
    MESSAGE(TAU_REQUEST, 0x48, UP, tau_request, tau_request, "tracking-area-update-request"),
    MESSAGE(TAU_ACCEPT, 0x49, DOWN, tau_accept, tau_accept, "tracking-area-update-accept"),
    EMPTY(TAU_COMPLETE, 0x4a, UP, "tracking-area-update-complete"),
    MESSAGE(TAU_REJECT, 0x4b, DOWN, emm_reject, tau_reject, "tracking-area-update-reject"),
    MESSAGE(SERVICE_REQUEST, 0x00, UP, service_request, service_request, "service-request"),
    MESSAGE(EXTENDED_SERVICE_REQUEST, 0x4c, UP, extended_service_request, extended_service_request,
            "extended-service-request"),
    MESSAGE(CONTROL_PLANE_SERVICE_REQUEST, 0x4d, UP, control_plane_service_request,
            control_plane_service_request, "control-plane-service-request"),
    MESSAGE(SERVICE_REJECT, 0x4e, DOWN, emm_reject, service_reject, "service-reject"),
    MESSAGE(SERVICE_ACCEPT, 0x4f, DOWN, service_accept, service_accept, "service-accept"),
    MESSAGE(GUTI_REALLOCATION_COMMAND, 0x50, DOWN, guti_reallocation_command,
            guti_reallocation_command, "guti-reallocation-command"),
    EMPTY(GUTI_REALLOCATION_COMPLETE, 0x51, UP, "guti-reallocation-complete"),
    MESSAGE(AUTHENTICATION_REQUEST, 0x52, DOWN, authentication_request, authentication_request,
            "authentication-request"),
    MESSAGE(AUTHENTICATION_RESPONSE, 0x53, UP, authentication_response, authentication_response,
            "authentication-response"),
    EMPTY(AUTHENTICATION_REJECT, 0x54, DOWN, "authentication-reject"),
    MESSAGE(AUTHENTICATION_FAILURE, 0x5c, UP, authentication_failure, authentication_failure,
            "authentication-failure"),
    MESSAGE(IDENTITY_REQUEST, 0x55, DOWN, identity_request, identity_request, "identity-request"),
    MESSAGE(IDENTITY_RESPONSE, 0x56, UP, identity_response, identity_response, "identity-response"),
    MESSAGE(SECURITY_MODE_COMMAND, 0x5d, DOWN, security_mode_command, security_mode_command,
            "security-mode-command"),
    MESSAGE(SECURITY_MODE_COMPLETE, 0x5e, UP, security_mode_complete, security_mode_complete,
            "security-mode-complete"),
    MESSAGE(SECURITY_MODE_REJECT, 0x5f, UP, status, status, "security-mode-reject"),
    MESSAGE(EMM_STATUS, 0x60, UP | DOWN, status, status, "emm-status"),
    MESSAGE(EMM_INFORMATION, 0x61, DOWN, emm_information, emm_information, "emm-information"),
    MESSAGE(DOWNLINK_NAS_TRANSPORT, 0x62, DOWN, transport, transport, "downlink-nas-transport"),
    MESSAGE(UPLINK_NAS_TRANSPORT, 0x63, UP, transport, transport, "uplink-nas-transport"),
    MESSAGE(CS_SERVICE_NOTIFICATION, 0x64, DOWN, cs_service_notification, cs_service_notification,
            "cs-service-notification"),
    MESSAGE(DOWNLINK_GENERIC_NAS_TRANSPORT, 0x68, DOWN, generic_transport, generic_transport,
            "downlink-generic-nas-transport"),
    MESSAGE(UPLINK_GENERIC_NAS_TRANSPORT, 0x69, UP, generic_transport, generic_transport,
            "uplink-generic-nas-transport"),
};

/* clang-format on */
