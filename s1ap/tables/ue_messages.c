/* Context management, paging and NAS transport: TS 36.413 9.1.4, 9.1.6 and 9.1.7. */
#include "s1ap/describe.h"

/* clang-format off */
#define THIS struct s1ap_initial_context_setup_request
TYPE(initial_context_setup_request) = {MESSAGE(
    UE_IDS(REJECT),
    IE(66, REJECT, MANDATORY, ue_ambr, ambr),
    IE(24, REJECT, MANDATORY, e_rabs, context_e_rabs_to_setup),
    IE(107, REJECT, MANDATORY, security_capabilities, security_capabilities),
    IE(73, REJECT, MANDATORY, security_key, security_key),
    IE(25, IGNORE, POINTER, trace, trace),
    IE(41, IGNORE, POINTER, restrictions, restrictions),
    IE(74, IGNORE, OPTIONAL, ue_radio_capability, octets),
    IE(106, IGNORE, POINTER, subscriber_profile_id, subscriber_profile_id),
    IE(108, REJECT, POINTER, cs_fallback, cs_fallback),
    IE(124, IGNORE, OPTIONAL, srvcc_possible, flag),
    IE(159, IGNORE, POINTER, registered_lai, lai),
    IE(75, IGNORE, POINTER, gummei, gummei),
    IE(158, IGNORE, POINTER, mme_ue_id_2, mme_ue_id),
    IE(187, IGNORE, POINTER, additional_cs_fallback, cs_restriction),
    IE(192, IGNORE, POINTER, masked_imeisv, masked_imeisv),
    IE(241, IGNORE, OPTIONAL, up_ciot_supported, flag),
    IE(251, IGNORE, OPTIONAL, enhanced_coverage_restricted, flag),
    IE(269, IGNORE, POINTER, nr_security_capabilities, security_capabilities),
    IE(271, IGNORE, POINTER, ce_mode_b_restricted, ce_mode_b),
    IE(283, IGNORE, OPTIONAL, pending_data, flag))};
#undef THIS

#define THIS struct s1ap_initial_context_setup_response
TYPE(initial_context_setup_response) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(51, IGNORE, MANDATORY, e_rabs, context_e_rabs_set_up),
    IE(48, IGNORE, OPTIONAL, e_rabs_failed, e_rab_causes),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_paging
TYPE(paging) = {MESSAGE(
    IE(80, IGNORE, MANDATORY, ue_identity_index, identity_index),
    IE(43, IGNORE, MANDATORY, ue_paging_id, paging_id),
    IE(44, IGNORE, POINTER, paging_drx, paging_drx),
    IE(109, IGNORE, MANDATORY, cn_domain, cn_domain),
    IE(46, IGNORE, MANDATORY, tais, tais),
    IE(128, IGNORE, OPTIONAL, csg_ids, csg_ids),
    IE(151, IGNORE, POINTER, paging_priority, paging_priority),
    IE(198, IGNORE, OPTIONAL, ue_radio_capability_for_paging, octets),
    IE(211, IGNORE, OPTIONAL, assistance_data, opaque),
    IE(227, IGNORE, POINTER, edrx, paging_edrx),
    IE(231, IGNORE, POINTER, extended_ue_identity_index, extended_identity_index),
    IE(239, IGNORE, POINTER, nb_iot_edrx, nb_iot_paging_edrx),
    IE(244, IGNORE, POINTER, nb_iot_ue_identity_index, nb_iot_identity_index),
    IE(251, IGNORE, OPTIONAL, enhanced_coverage_restricted, flag),
    IE(271, IGNORE, POINTER, ce_mode_b_restricted, ce_mode_b),
    IE(324, IGNORE, POINTER, nb_iot_paging_drx, nb_iot_drx))};
#undef THIS

#define THIS struct s1ap_downlink_nas_transport
TYPE(downlink_nas_transport) = {MESSAGE(
    UE_IDS(REJECT),
    IE(26, REJECT, MANDATORY, nas_pdu, nas_pdu),
    IE(41, IGNORE, POINTER, restrictions, restrictions),
    IE(106, IGNORE, POINTER, subscriber_profile_id, subscriber_profile_id),
    IE(124, IGNORE, OPTIONAL, srvcc_possible, flag),
    IE(74, IGNORE, OPTIONAL, ue_radio_capability, octets),
    IE(249, IGNORE, OPTIONAL, delivery_ack_requested, flag),
    IE(251, IGNORE, OPTIONAL, enhanced_coverage_restricted, flag),
    IE(269, IGNORE, POINTER, nr_security_capabilities, security_capabilities),
    IE(271, IGNORE, POINTER, ce_mode_b_restricted, ce_mode_b),
    IE(275, IGNORE, OPTIONAL, ue_capability_requested, flag),
    IE(280, IGNORE, POINTER, end_indication, end_indication),
    IE(283, IGNORE, OPTIONAL, pending_data, flag),
    IE(192, IGNORE, POINTER, masked_imeisv, masked_imeisv))};
#undef THIS

#define THIS struct s1ap_initial_ue_message
TYPE(initial_ue_message) = {MESSAGE(
    IE(8, REJECT, MANDATORY, enb_ue_id, enb_ue_id),
    IE(26, REJECT, MANDATORY, nas_pdu, nas_pdu),
    IE(67, REJECT, MANDATORY, tai, tai),
    IE(100, IGNORE, MANDATORY, ecgi, ecgi),
    IE(134, IGNORE, MANDATORY, rrc_cause, rrc_cause),
    IE(96, REJECT, POINTER, s_tmsi, s_tmsi),
    IE(127, REJECT, POINTER, csg_id, csg_id),
    IE(75, REJECT, POINTER, gummei, gummei),
    IE(145, REJECT, OPTIONAL, hybrid_cell, flag),
    IE(155, IGNORE, POINTER, gw_address, address),
    IE(160, REJECT, OPTIONAL, relay_node, flag),
    IE(170, IGNORE, POINTER, gummei_type, gummei_type),
    IE(223, IGNORE, POINTER, mme_group, two_octets),
    IE(230, IGNORE, POINTER, ue_usage_type, uint8),
    IE(242, IGNORE, OPTIONAL, ce_mode_b_supported, flag),
    IE(246, IGNORE, POINTER, dcn_id, uint16),
    IE(250, IGNORE, OPTIONAL, extended_coverage, flag),
    IE(281, IGNORE, OPTIONAL, edt_session, flag),
    IE(302, REJECT, OPTIONAL, iab_node, flag))};
#undef THIS

#define THIS struct s1ap_uplink_nas_transport
TYPE(uplink_nas_transport) = {MESSAGE(
    UE_IDS(REJECT),
    IE(26, REJECT, MANDATORY, nas_pdu, nas_pdu),
    IE(100, IGNORE, MANDATORY, ecgi, ecgi),
    IE(67, IGNORE, MANDATORY, tai, tai),
    IE(155, IGNORE, POINTER, gw_address, address))};
#undef THIS

#define THIS struct s1ap_nas_non_delivery_indication
TYPE(nas_non_delivery_indication) = {MESSAGE(
    UE_IDS(REJECT),
    IE(26, IGNORE, MANDATORY, nas_pdu, nas_pdu),
    IE(2, IGNORE, MANDATORY, cause, cause))};
#undef THIS

#define THIS struct s1ap_ue_context_release_request
TYPE(ue_context_release_request) = {MESSAGE(
    UE_IDS(REJECT),
    IE(2, IGNORE, MANDATORY, cause, cause),
    IE(164, REJECT, OPTIONAL, gw_context_release, flag),
    IE(264, IGNORE, OPTIONAL, usage_reports, usage_reports))};
#undef THIS

#define THIS struct s1ap_ue_context_modification_request
TYPE(ue_context_modification_request) = {MESSAGE(
    UE_IDS(REJECT),
    IE(73, REJECT, OPTIONAL, security_key, security_key),
    IE(106, IGNORE, POINTER, subscriber_profile_id, subscriber_profile_id),
    IE(66, IGNORE, POINTER, ue_ambr, ambr),
    IE(108, REJECT, POINTER, cs_fallback, cs_fallback),
    IE(107, REJECT, POINTER, security_capabilities, security_capabilities),
    IE(159, IGNORE, POINTER, registered_lai, lai),
    IE(187, IGNORE, POINTER, additional_cs_fallback, cs_restriction),
    IE(124, IGNORE, OPTIONAL, srvcc_possible, flag),
    IE(269, IGNORE, POINTER, nr_security_capabilities, security_capabilities))};
#undef THIS

#define THIS struct s1ap_ue_capability_info_indication
TYPE(ue_capability_info_indication) = {MESSAGE(
    UE_IDS(REJECT),
    IE(74, IGNORE, MANDATORY, ue_radio_capability, octets),
    IE(198, IGNORE, OPTIONAL, ue_radio_capability_for_paging, octets),
    IE(272, IGNORE, OPTIONAL, lte_m, flag),
    IE(315, IGNORE, OPTIONAL, ue_radio_capability_nr, octets))};
#undef THIS

#define THIS struct s1ap_ue_context_release_command
TYPE(ue_context_release_command) = {MESSAGE(
    IE(99, REJECT, MANDATORY, ue_ids, ue_id_choice),
    IE(2, IGNORE, MANDATORY, cause, cause))};
#undef THIS

#define THIS struct s1ap_ue_context_release_complete
TYPE(ue_context_release_complete) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics),
    IE(189, IGNORE, POINTER, user_location, user_location),
    IE(213, IGNORE, OPTIONAL, recommended_cells_and_enbs, opaque),
    IE(212, IGNORE, OPTIONAL, cell_and_ce_level, opaque),
    IE(264, IGNORE, OPTIONAL, usage_reports, usage_reports))};
#undef THIS

#define THIS struct s1ap_connection_establishment_indication
TYPE(connection_establishment_indication) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(74, IGNORE, OPTIONAL, ue_radio_capability, octets),
    IE(251, IGNORE, OPTIONAL, enhanced_coverage_restricted, flag),
    IE(271, IGNORE, POINTER, ce_mode_b_restricted, ce_mode_b),
    IE(280, IGNORE, POINTER, end_indication, end_indication),
    IE(252, IGNORE, POINTER, ue_level_qos, qos),
    IE(192, IGNORE, POINTER, masked_imeisv, masked_imeisv))};
#undef THIS

#define THIS struct s1ap_nas_delivery_indication
TYPE(nas_delivery_indication) = {MESSAGE(
    UE_IDS(REJECT))};
#undef THIS
/* clang-format on */
