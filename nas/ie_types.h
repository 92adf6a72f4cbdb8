/* The types of IE that the message tables refer to. */
#pragma once

#include "nas/schema.h"

extern const struct nas_ie nas_octets_ie, nas_rand_ie, nas_autn_ie, nas_res_ie, nas_auts_ie,
    nas_hash_mme_ie, nas_p_tmsi_signature_ie, nas_ms_network_capability_ie,
    nas_additional_security_capability_ie, nas_container_ie, nas_sms_container_ie, nas_flag_ie,
    nas_u8_ie, nas_u16_ie, nas_u32_ie, nas_attach_type_ie, nas_attach_result_ie,
    nas_ue_detach_type_ie, nas_network_detach_type_ie, nas_update_type_ie, nas_update_result_ie,
    nas_service_type_ie, nas_control_plane_service_type_ie, nas_identity_type_ie,
    nas_request_type_ie, nas_pdn_type_ie, nas_test_loop_mode_ie, nas_additional_update_result_ie,
    nas_release_assistance_ie, nas_guti_type_ie, nas_csfb_response_ie, nas_paging_identity_ie,
    nas_container_type_ie, nas_ue_request_type_ie, nas_emm_cause_ie, nas_esm_cause_ie,
    nas_ue_network_capability_ie, nas_security_capability_ie, nas_network_features_ie, nas_edrx_ie,
    nas_drx_ie, nas_device_properties_ie, nas_additional_update_type_ie,
    nas_voice_domain_preference_ie, nas_extended_cause_ie, nas_ms_network_feature_support_ie,
    nas_tmsi_status_ie, nas_ue_status_ie, nas_non_current_ksi_ie, nas_wlan_offload_ie,
    nas_re_attempt_ie, nas_timer_ie, nas_timer_3_ie, nas_t3412_extended_ie, nas_mobile_identity_ie,
    nas_eps_identity_ie, nas_guti_ie, nas_tai_ie, nas_lai_ie, nas_tai_list_ie, nas_plmn_list_ie,
    nas_bearer_status_ie, nas_network_name_ie, nas_time_zone_ie, nas_time_ie, nas_apn_ie,
    nas_pdn_address_ie, nas_loop_scaling_ie, nas_qos_ie, nas_extended_qos_ie, nas_ambr_ie,
    nas_extended_ambr_ie, nas_tft_ie, nas_pco_ie, nas_esm_ie;
extern const struct nas_ie nas_emergency_numbers_ie;
