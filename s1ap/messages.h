/*
 * The messages of TS 36.413 9.1; s1ap/ies.h says how optional fields are held. Messages of one
 * shape share a struct.
 */
#pragma once

#include "s1ap/ies.h"

struct s1ap_handover_required {
    uint32_t mme_ue_id, enb_ue_id;
    enum s1ap_handover_type handover_type;
    struct s1ap_cause cause;
    struct s1ap_target_id target_id;
    bool direct_forwarding_path_available;
    struct bytes srvcc_ho_indication; /* still in PER */
    struct bytes source_to_target_container;
    struct bytes secondary_container;
    struct bytes ms_classmark_2;
    struct bytes ms_classmark_3;
    const uint32_t *csg_id;
    bool hybrid_cell;
};

struct s1ap_handover_command {
    uint32_t mme_ue_id, enb_ue_id;
    enum s1ap_handover_type handover_type;
    struct bytes nas_security_parameters;
    struct s1ap_e_rab_forwardings e_rabs_to_forward;
    struct s1ap_e_rab_causes e_rabs_to_release;
    struct bytes target_to_source_container;
    struct bytes secondary_container;
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_ue_failure {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_cause cause;
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_handover_request {
    uint32_t mme_ue_id;
    enum s1ap_handover_type handover_type;
    struct s1ap_cause cause;
    struct s1ap_ambr ue_ambr;
    struct s1ap_e_rabs_to_setup e_rabs;
    struct bytes source_to_target_container;
    struct s1ap_security_capabilities security_capabilities;
    const struct s1ap_restrictions *restrictions;
    const struct s1ap_trace *trace;
    const struct s1ap_request_type *request_type;
    bool srvcc_possible;
    struct s1ap_security_context security_context;
    struct bytes nas_security_parameters;
    const uint32_t *csg_id;
    const struct s1ap_gummei *gummei;
    const uint32_t *mme_ue_id_2;
    const uint64_t *masked_imeisv;
    bool up_ciot_supported;
    bool enhanced_coverage_restricted;
    const struct s1ap_security_capabilities *nr_security_capabilities;
    const enum s1ap_ce_mode_b *ce_mode_b_restricted;
    bool pending_data;
};

struct s1ap_handover_request_acknowledge {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_e_rabs_admitted e_rabs;
    struct s1ap_e_rab_causes e_rabs_failed;
    struct bytes target_to_source_container;
    const uint32_t *csg_id;
    const struct s1ap_diagnostics *diagnostics;
    bool hybrid_cell;
    bool ce_mode_b_supported;
};

struct s1ap_handover_failure {
    uint32_t mme_ue_id;
    struct s1ap_cause cause;
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_handover_notify {
    uint32_t mme_ue_id, enb_ue_id;
    struct ecgi ecgi;
    struct tai tai;
};

struct s1ap_path_switch_request {
    uint32_t enb_ue_id;
    struct s1ap_e_rab_tunnels e_rabs;
    uint32_t source_mme_ue_id;
    struct ecgi ecgi;
    struct tai tai;
    struct s1ap_security_capabilities security_capabilities;
    const uint32_t *csg_id;
    bool hybrid_cell;
    const struct s1ap_gummei *source_gummei;
    const enum s1ap_rrc_cause *rrc_resume_cause;
    const struct s1ap_security_capabilities *nr_security_capabilities;
};

struct s1ap_path_switch_request_acknowledge {
    uint32_t mme_ue_id, enb_ue_id;
    const struct s1ap_ambr *ue_ambr;
    struct s1ap_e_rab_tunnels e_rabs;
    struct s1ap_e_rab_causes e_rabs_to_release;
    struct s1ap_security_context security_context;
    const struct s1ap_diagnostics *diagnostics;
    const uint32_t *mme_ue_id_2;
    bool up_ciot_supported;
    bool enhanced_coverage_restricted;
    const struct s1ap_security_capabilities *nr_security_capabilities;
    const enum s1ap_ce_mode_b *ce_mode_b_restricted;
    bool pending_data;
    const struct s1ap_restrictions *restrictions;
    const struct s1ap_security_capabilities *security_capabilities;
};

struct s1ap_ue_cause {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_cause cause;
};

struct s1ap_ue_acknowledge {
    uint32_t mme_ue_id, enb_ue_id;
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_e_rab_setup_request {
    uint32_t mme_ue_id, enb_ue_id;
    const struct s1ap_ambr *ue_ambr;
    struct s1ap_e_rabs_to_setup e_rabs;
};

struct s1ap_e_rab_setup_response {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_e_rab_tunnels e_rabs;
    struct s1ap_e_rab_causes e_rabs_failed;
    const struct s1ap_diagnostics *diagnostics;
    const struct s1ap_user_location *user_location;
};

struct s1ap_e_rab_modify_request {
    uint32_t mme_ue_id, enb_ue_id;
    const struct s1ap_ambr *ue_ambr;
    struct s1ap_e_rabs_to_modify e_rabs;
    bool usage_report_requested;
};

struct s1ap_e_rab_modify_response {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_e_rab_items e_rabs;
    struct s1ap_e_rab_causes e_rabs_failed;
    const struct s1ap_diagnostics *diagnostics;
    struct s1ap_usage_reports usage_reports;
    const struct s1ap_user_location *user_location;
};

struct s1ap_e_rab_release_command {
    uint32_t mme_ue_id, enb_ue_id;
    const struct s1ap_ambr *ue_ambr;
    struct s1ap_e_rab_causes e_rabs_to_release;
    struct bytes nas_pdu;
};

struct s1ap_e_rab_release_response {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_e_rab_items e_rabs;
    struct s1ap_e_rab_causes e_rabs_failed;
    const struct s1ap_diagnostics *diagnostics;
    const struct s1ap_user_location *user_location;
    struct s1ap_usage_reports usage_reports;
};

struct s1ap_e_rab_release_indication {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_e_rab_causes e_rabs;
    const struct s1ap_user_location *user_location;
    struct s1ap_usage_reports usage_reports;
};

struct s1ap_initial_context_setup_request {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_ambr ue_ambr;
    struct s1ap_e_rabs_to_setup e_rabs;
    struct s1ap_security_capabilities security_capabilities;
    struct bytes security_key;
    const struct s1ap_trace *trace;
    const struct s1ap_restrictions *restrictions;
    struct bytes ue_radio_capability;
    const uint16_t *subscriber_profile_id;
    const enum s1ap_cs_fallback *cs_fallback;
    bool srvcc_possible;
    const struct s1ap_lai *registered_lai;
    const struct s1ap_gummei *gummei;
    const uint32_t *mme_ue_id_2;
    const enum s1ap_cs_restriction *additional_cs_fallback;
    const uint64_t *masked_imeisv;
    bool up_ciot_supported;
    bool enhanced_coverage_restricted;
    const struct s1ap_security_capabilities *nr_security_capabilities;
    const enum s1ap_ce_mode_b *ce_mode_b_restricted;
    bool pending_data;
};

struct s1ap_initial_context_setup_response {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_e_rab_tunnels e_rabs;
    struct s1ap_e_rab_causes e_rabs_failed;
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_paging {
    uint16_t ue_identity_index;
    struct s1ap_paging_id ue_paging_id;
    const enum s1ap_paging_drx *paging_drx;
    enum s1ap_cn_domain cn_domain;
    struct s1ap_tais tais;
    struct s1ap_csg_ids csg_ids;
    const uint8_t *paging_priority;
    struct bytes ue_radio_capability_for_paging;
    struct bytes assistance_data; /* still in PER */
    const struct s1ap_paging_edrx *edrx;
    const uint16_t *extended_ue_identity_index;
    const struct s1ap_paging_edrx *nb_iot_edrx;
    const uint16_t *nb_iot_ue_identity_index;
    bool enhanced_coverage_restricted;
    const enum s1ap_ce_mode_b *ce_mode_b_restricted;
    const enum s1ap_nb_iot_drx *nb_iot_paging_drx;
};

struct s1ap_downlink_nas_transport {
    uint32_t mme_ue_id, enb_ue_id;
    struct bytes nas_pdu;
    const struct s1ap_restrictions *restrictions;
    const uint16_t *subscriber_profile_id;
    bool srvcc_possible;
    struct bytes ue_radio_capability;
    bool delivery_ack_requested;
    bool enhanced_coverage_restricted;
    const struct s1ap_security_capabilities *nr_security_capabilities;
    const enum s1ap_ce_mode_b *ce_mode_b_restricted;
    bool ue_capability_requested;
    const enum s1ap_end_indication *end_indication;
    bool pending_data;
    const uint64_t *masked_imeisv;
};

struct s1ap_initial_ue_message {
    uint32_t enb_ue_id;
    struct bytes nas_pdu;
    struct tai tai;
    struct ecgi ecgi;
    enum s1ap_rrc_cause rrc_cause;
    const struct s1ap_s_tmsi *s_tmsi;
    const uint32_t *csg_id;
    const struct s1ap_gummei *gummei;
    bool hybrid_cell;
    const struct s1ap_address *gw_address;
    bool relay_node;
    const enum s1ap_gummei_type *gummei_type;
    const uint16_t *mme_group;
    const uint8_t *ue_usage_type;
    bool ce_mode_b_supported;
    const uint16_t *dcn_id;
    bool extended_coverage;
    bool edt_session;
    bool iab_node;
};

struct s1ap_uplink_nas_transport {
    uint32_t mme_ue_id, enb_ue_id;
    struct bytes nas_pdu;
    struct ecgi ecgi;
    struct tai tai;
    const struct s1ap_address *gw_address;
};

struct s1ap_reset {
    struct s1ap_cause cause;
    struct s1ap_reset_type reset_type;
};

struct s1ap_reset_acknowledge {
    struct s1ap_connections connections;
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_error_indication {
    const uint32_t *mme_ue_id;
    const uint32_t *enb_ue_id;
    const struct s1ap_cause *cause;
    const struct s1ap_diagnostics *diagnostics;
    const struct s1ap_s_tmsi *s_tmsi;
};

struct s1ap_nas_non_delivery_indication {
    uint32_t mme_ue_id, enb_ue_id;
    struct bytes nas_pdu;
    struct s1ap_cause cause;
};

struct s1ap_s1_setup_request {
    struct s1ap_global_enb_id global_enb_id;
    struct bytes enb_name;
    struct s1ap_supported_tas supported_tas;
    enum s1ap_paging_drx default_paging_drx;
    struct s1ap_csg_ids csg_ids;
    bool ues_retained;
    const enum s1ap_nb_iot_default_drx *nb_iot_default_paging_drx;
    struct s1ap_connected_en_gnbs connected_en_gnbs;
};

struct s1ap_s1_setup_response {
    struct bytes mme_name;
    struct s1ap_served_gummeis served_gummeis;
    uint8_t relative_capacity;
    bool relay_supported;
    const struct s1ap_diagnostics *diagnostics;
    bool ues_retained;
};

struct s1ap_node_failure {
    struct s1ap_cause cause;
    const enum s1ap_time_to_wait *time_to_wait;
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_ue_context_release_request {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_cause cause;
    bool gw_context_release;
    struct s1ap_usage_reports usage_reports;
};

struct s1ap_ue_context_modification_request {
    uint32_t mme_ue_id, enb_ue_id;
    struct bytes security_key;
    const uint16_t *subscriber_profile_id;
    const struct s1ap_ambr *ue_ambr;
    const enum s1ap_cs_fallback *cs_fallback;
    const struct s1ap_security_capabilities *security_capabilities;
    const struct s1ap_lai *registered_lai;
    const enum s1ap_cs_restriction *additional_cs_fallback;
    bool srvcc_possible;
    const struct s1ap_security_capabilities *nr_security_capabilities;
};

struct s1ap_ue_capability_info_indication {
    uint32_t mme_ue_id, enb_ue_id;
    struct bytes ue_radio_capability;
    struct bytes ue_radio_capability_for_paging;
    bool lte_m;
    struct bytes ue_radio_capability_nr;
};

struct s1ap_ue_context_release_command {
    struct s1ap_ue_id_choice ue_ids;
    struct s1ap_cause cause;
};

struct s1ap_ue_context_release_complete {
    uint32_t mme_ue_id, enb_ue_id;
    const struct s1ap_diagnostics *diagnostics;
    const struct s1ap_user_location *user_location;
    struct bytes recommended_cells_and_enbs; /* still in PER */
    struct bytes cell_and_ce_level;          /* still in PER */
    struct s1ap_usage_reports usage_reports;
};

struct s1ap_capability_match_request {
    uint32_t mme_ue_id, enb_ue_id;
    struct bytes ue_radio_capability;
    struct bytes ue_radio_capability_id;
};

struct s1ap_capability_match_response {
    uint32_t mme_ue_id, enb_ue_id;
    enum s1ap_voice_support voice_support;
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_ue_context_suspend_request {
    uint32_t mme_ue_id, enb_ue_id;
    struct bytes recommended_cells_and_enbs; /* still in PER */
    struct bytes cell_and_ce_level;          /* still in PER */
    struct s1ap_usage_reports usage_reports;
    const struct s1ap_user_location *user_location;
};

struct s1ap_ue_context_suspend_response {
    uint32_t mme_ue_id, enb_ue_id;
    const struct s1ap_diagnostics *diagnostics;
    const struct s1ap_security_context *security_context;
};

struct s1ap_ue_context_resume_request {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_e_rab_causes e_rabs_failed;
    const enum s1ap_rrc_cause *rrc_resume_cause;
};

struct s1ap_ue_context_resume_response {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_e_rab_causes e_rabs_failed;
    const struct s1ap_diagnostics *diagnostics;
    const struct s1ap_security_context *security_context;
    bool pending_data;
};

struct s1ap_trace_start {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_trace trace;
};

struct s1ap_deactivate_trace {
    uint32_t mme_ue_id, enb_ue_id;
    struct bytes trace_id;
};

struct s1ap_trace_failure_indication {
    uint32_t mme_ue_id, enb_ue_id;
    struct bytes trace_id;
    struct s1ap_cause cause;
};

struct s1ap_cell_traffic_trace {
    uint32_t mme_ue_id, enb_ue_id;
    struct bytes trace_id;
    struct ecgi ecgi;
    struct s1ap_address collector;
    const uint8_t *privacy;
};

struct s1ap_status_transfer {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_status_container container;
};

struct s1ap_enb_configuration_update {
    struct bytes enb_name;
    struct s1ap_supported_tas supported_tas;
    struct s1ap_csg_ids csg_ids;
    const enum s1ap_paging_drx *default_paging_drx;
    const enum s1ap_nb_iot_default_drx *nb_iot_default_paging_drx;
    struct s1ap_connected_en_gnbs en_gnbs_to_add;
    struct s1ap_connected_en_gnbs en_gnbs_to_remove;
};

struct s1ap_node_acknowledge {
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_mme_configuration_update {
    struct bytes mme_name;
    struct s1ap_served_gummeis served_gummeis;
    const uint8_t *relative_capacity;
};

struct s1ap_location_reporting_control {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_request_type request_type;
};

struct s1ap_location_report {
    uint32_t mme_ue_id, enb_ue_id;
    struct ecgi ecgi;
    struct tai tai;
    struct s1ap_request_type request_type;
};

struct s1ap_overload_start {
    enum s1ap_overload_action action;
    struct s1ap_gummeis gummeis;
    const uint8_t *traffic_reduction_percent;
};

struct s1ap_overload_stop {
    struct s1ap_gummeis gummeis;
};

struct s1ap_direct_information_transfer {
    struct bytes rim_transfer; /* still in PER */
};

struct s1ap_configuration_transfer {
    const struct s1ap_son_transfer *son;
    const struct s1ap_en_dc_son_transfer *en_dc_son;
};

struct s1ap_e_rab_modification_indication {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_e_rab_tunnels e_rabs;
    struct s1ap_e_rab_tunnels e_rabs_unmodified;
    struct bytes csg_membership_info; /* still in PER */
    struct s1ap_usage_reports usage_reports;
    const struct s1ap_user_location *user_location;
};

struct s1ap_e_rab_modification_confirm {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_e_rab_items e_rabs;
    struct s1ap_e_rab_causes e_rabs_failed;
    struct s1ap_e_rab_causes e_rabs_to_release;
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_connection_establishment_indication {
    uint32_t mme_ue_id, enb_ue_id;
    struct bytes ue_radio_capability;
    bool enhanced_coverage_restricted;
    const enum s1ap_ce_mode_b *ce_mode_b_restricted;
    const enum s1ap_end_indication *end_indication;
    const struct s1ap_qos *ue_level_qos;
    const uint64_t *masked_imeisv;
};

struct s1ap_nas_delivery_indication {
    uint32_t mme_ue_id, enb_ue_id;
};

struct s1ap_secondary_rat_data_usage_report {
    uint32_t mme_ue_id, enb_ue_id;
    struct s1ap_usage_reports usage_reports;
    bool handover_preparation;
    const struct s1ap_user_location *user_location;
};
