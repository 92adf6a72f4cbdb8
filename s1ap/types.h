/* The descriptions that more than one file uses. */
#pragma once

#include "s1ap/schema.h"

/* tables/common_ies.c */
extern const struct s1ap_type s1ap_uint8_type, s1ap_uint16_type, s1ap_one_octet_type,
    s1ap_two_octets_type, s1ap_four_octets_type, s1ap_flag_type, s1ap_octets_type, s1ap_opaque_type,
    s1ap_mme_ue_id_type, s1ap_enb_ue_id_type, s1ap_nas_pdu_type, s1ap_cause_type, s1ap_address_type,
    s1ap_plmn_type, s1ap_csg_id_type, s1ap_tai_type, s1ap_ecgi_type, s1ap_lai_type,
    s1ap_user_location_type, s1ap_gummei_type, s1ap_gummei_type_type, s1ap_paging_drx_type,
    s1ap_criticality_type, s1ap_kind_type, s1ap_diagnostics_type;

/* tables/node_ies.c */
extern const struct s1ap_type s1ap_node_name_type, s1ap_en_gnb_id_type, s1ap_time_to_wait_type,
    s1ap_nb_iot_default_drx_type, s1ap_enb_type_type, s1ap_global_enb_id_type,
    s1ap_supported_tas_type, s1ap_connected_en_gnbs_type, s1ap_csg_ids_type,
    s1ap_served_gummeis_type, s1ap_connections_type, s1ap_reset_type_type,
    s1ap_overload_action_type, s1ap_overload_response_type, s1ap_gummeis_type,
    s1ap_traffic_reduction_type;

/* tables/ue_ies.c */
extern const struct s1ap_type s1ap_rrc_cause_type, s1ap_cs_fallback_type, s1ap_ce_mode_b_type,
    s1ap_end_indication_type, s1ap_subscriber_profile_id_type, s1ap_masked_imeisv_type,
    s1ap_s_tmsi_type, s1ap_ue_id_choice_type, s1ap_security_key_type,
    s1ap_security_capabilities_type, s1ap_security_context_type, s1ap_restrictions_type,
    s1ap_identity_index_type, s1ap_extended_identity_index_type, s1ap_nb_iot_identity_index_type,
    s1ap_cn_domain_type, s1ap_nb_iot_drx_type, s1ap_paging_priority_type, s1ap_paging_id_type,
    s1ap_tais_type, s1ap_paging_edrx_type, s1ap_nb_iot_paging_edrx_type, s1ap_cs_restriction_type,
    s1ap_forbidden_inter_rats_type;

/* tables/e_rab_ies.c */
extern const struct s1ap_type s1ap_ambr_type, s1ap_qos_type, s1ap_e_rab_id_type,
    s1ap_context_e_rabs_to_setup_type, s1ap_e_rabs_to_setup_type, s1ap_e_rabs_to_hand_over_type,
    s1ap_e_rabs_to_modify_type, s1ap_context_e_rabs_set_up_type, s1ap_e_rabs_set_up_type,
    s1ap_e_rabs_switched_downlink_type, s1ap_e_rabs_switched_uplink_type, s1ap_e_rabs_moved_type,
    s1ap_e_rabs_not_moved_type, s1ap_e_rab_causes_type, s1ap_e_rabs_not_admitted_type,
    s1ap_e_rabs_modified_type, s1ap_e_rabs_released_type, s1ap_e_rabs_confirmed_type,
    s1ap_e_rab_forwardings_type, s1ap_e_rabs_admitted_type, s1ap_usage_reports_type,
    s1ap_e_rabs_not_resumed_by_enb_type, s1ap_e_rabs_not_resumed_by_mme_type;

/* tables/mobility_ies.c */
extern const struct s1ap_type s1ap_handover_type_type, s1ap_target_id_type, s1ap_request_type_type,
    s1ap_status_container_type, s1ap_son_transfer_type, s1ap_en_dc_son_transfer_type;

/* tables/mobility_messages.c */
extern const struct s1ap_type s1ap_handover_required_type, s1ap_handover_command_type,
    s1ap_ue_failure_type, s1ap_handover_request_type, s1ap_handover_request_acknowledge_type,
    s1ap_handover_failure_type, s1ap_handover_notify_type, s1ap_path_switch_request_type,
    s1ap_path_switch_request_acknowledge_type, s1ap_ue_cause_type, s1ap_ue_acknowledge_type,
    s1ap_status_transfer_type, s1ap_location_reporting_control_type, s1ap_location_report_type,
    s1ap_enb_direct_information_transfer_type, s1ap_mme_direct_information_transfer_type,
    s1ap_enb_configuration_transfer_type, s1ap_mme_configuration_transfer_type;

/* tables/e_rab_messages.c */
extern const struct s1ap_type s1ap_e_rab_setup_request_type, s1ap_e_rab_setup_response_type,
    s1ap_e_rab_modify_request_type, s1ap_e_rab_modify_response_type,
    s1ap_e_rab_release_command_type, s1ap_e_rab_release_response_type,
    s1ap_e_rab_release_indication_type, s1ap_e_rab_modification_indication_type,
    s1ap_e_rab_modification_confirm_type, s1ap_secondary_rat_data_usage_report_type;

/* tables/ue_messages.c */
extern const struct s1ap_type s1ap_initial_context_setup_request_type,
    s1ap_initial_context_setup_response_type, s1ap_paging_type, s1ap_downlink_nas_transport_type,
    s1ap_initial_ue_message_type, s1ap_uplink_nas_transport_type,
    s1ap_nas_non_delivery_indication_type, s1ap_ue_context_release_request_type,
    s1ap_ue_context_modification_request_type, s1ap_ue_capability_info_indication_type,
    s1ap_ue_context_release_command_type, s1ap_ue_context_release_complete_type,
    s1ap_connection_establishment_indication_type, s1ap_nas_delivery_indication_type;

/* tables/context_messages.c */
extern const struct s1ap_type s1ap_voice_support_type, s1ap_capability_match_request_type,
    s1ap_capability_match_response_type, s1ap_ue_context_suspend_request_type,
    s1ap_ue_context_suspend_response_type, s1ap_ue_context_resume_request_type,
    s1ap_ue_context_resume_response_type;

/* tables/trace_messages.c */
extern const struct s1ap_type s1ap_trace_depth_type, s1ap_trace_type, s1ap_trace_start_type,
    s1ap_deactivate_trace_type, s1ap_trace_failure_indication_type, s1ap_cell_traffic_trace_type;

/* tables/warning_messages.c */
extern const struct s1ap_type s1ap_write_replace_warning_request_type,
    s1ap_write_replace_warning_response_type, s1ap_kill_request_type, s1ap_kill_response_type,
    s1ap_pws_restart_indication_type, s1ap_pws_failure_indication_type;

/* tables/node_messages.c */
extern const struct s1ap_type s1ap_reset_type, s1ap_reset_acknowledge_type,
    s1ap_error_indication_type, s1ap_s1_setup_request_type, s1ap_s1_setup_response_type,
    s1ap_node_failure_type, s1ap_enb_configuration_update_type, s1ap_node_acknowledge_type,
    s1ap_mme_configuration_update_type, s1ap_overload_start_type, s1ap_overload_stop_type;
