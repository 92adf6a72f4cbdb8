/* Handover, status and configuration transfer, and location reporting: TS 36.413 9.1.5 and others.
 */
#include "s1ap/describe.h"

/* clang-format off */
#define THIS struct s1ap_handover_required
TYPE(handover_required) = {MESSAGE(
    UE_IDS(REJECT),
    IE(1, REJECT, MANDATORY, handover_type, handover_type),
    IE(2, IGNORE, MANDATORY, cause, cause),
    IE(4, REJECT, MANDATORY, target_id, target_id),
    IE(79, IGNORE, OPTIONAL, direct_forwarding_path_available, flag),
    IE(125, REJECT, OPTIONAL, srvcc_ho_indication, opaque),
    IE(104, REJECT, MANDATORY, source_to_target_container, octets),
    IE(138, REJECT, OPTIONAL, secondary_container, octets),
    IE(132, REJECT, OPTIONAL, ms_classmark_2, octets),
    IE(133, IGNORE, OPTIONAL, ms_classmark_3, octets),
    IE(127, REJECT, POINTER, csg_id, csg_id),
    IE(145, REJECT, OPTIONAL, hybrid_cell, flag))};
#undef THIS

#define THIS struct s1ap_handover_command
TYPE(handover_command) = {MESSAGE(
    UE_IDS(REJECT),
    IE(1, REJECT, MANDATORY, handover_type, handover_type),
    IE(135, REJECT, OPTIONAL, nas_security_parameters, octets),
    IE(12, IGNORE, OPTIONAL, e_rabs_to_forward, e_rab_forwardings),
    IE(13, IGNORE, OPTIONAL, e_rabs_to_release, e_rab_causes),
    IE(123, REJECT, MANDATORY, target_to_source_container, octets),
    IE(139, REJECT, OPTIONAL, secondary_container, octets),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_ue_failure
TYPE(ue_failure) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(2, IGNORE, MANDATORY, cause, cause),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_handover_request
TYPE(handover_request) = {MESSAGE(
    IE(0, REJECT, MANDATORY, mme_ue_id, mme_ue_id),
    IE(1, REJECT, MANDATORY, handover_type, handover_type),
    IE(2, IGNORE, MANDATORY, cause, cause),
    IE(66, REJECT, MANDATORY, ue_ambr, ambr),
    IE(53, REJECT, MANDATORY, e_rabs, e_rabs_to_hand_over),
    IE(104, REJECT, MANDATORY, source_to_target_container, octets),
    IE(107, REJECT, MANDATORY, security_capabilities, security_capabilities),
    IE(41, IGNORE, POINTER, restrictions, restrictions),
    IE(25, IGNORE, POINTER, trace, trace),
    IE(98, IGNORE, POINTER, request_type, request_type),
    IE(124, IGNORE, OPTIONAL, srvcc_possible, flag),
    IE(40, REJECT, MANDATORY, security_context, security_context),
    IE(136, REJECT, OPTIONAL, nas_security_parameters, octets),
    IE(127, REJECT, POINTER, csg_id, csg_id),
    IE(75, IGNORE, POINTER, gummei, gummei),
    IE(158, IGNORE, POINTER, mme_ue_id_2, mme_ue_id),
    IE(192, IGNORE, POINTER, masked_imeisv, masked_imeisv),
    IE(241, IGNORE, OPTIONAL, up_ciot_supported, flag),
    IE(251, IGNORE, OPTIONAL, enhanced_coverage_restricted, flag),
    IE(269, IGNORE, POINTER, nr_security_capabilities, security_capabilities),
    IE(271, IGNORE, POINTER, ce_mode_b_restricted, ce_mode_b),
    IE(283, IGNORE, OPTIONAL, pending_data, flag))};
#undef THIS

#define THIS struct s1ap_handover_request_acknowledge
TYPE(handover_request_acknowledge) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(18, IGNORE, MANDATORY, e_rabs, e_rabs_admitted),
    IE(19, IGNORE, OPTIONAL, e_rabs_failed, e_rabs_not_admitted),
    IE(123, REJECT, MANDATORY, target_to_source_container, octets),
    IE(127, IGNORE, POINTER, csg_id, csg_id),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics),
    IE(145, IGNORE, OPTIONAL, hybrid_cell, flag),
    IE(242, IGNORE, OPTIONAL, ce_mode_b_supported, flag))};
#undef THIS

#define THIS struct s1ap_handover_failure
TYPE(handover_failure) = {MESSAGE(
    IE(0, IGNORE, MANDATORY, mme_ue_id, mme_ue_id),
    IE(2, IGNORE, MANDATORY, cause, cause),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_handover_notify
TYPE(handover_notify) = {MESSAGE(
    UE_IDS(REJECT),
    IE(100, IGNORE, MANDATORY, ecgi, ecgi),
    IE(67, IGNORE, MANDATORY, tai, tai))};
#undef THIS

#define THIS struct s1ap_path_switch_request
TYPE(path_switch_request) = {MESSAGE(
    IE(8, REJECT, MANDATORY, enb_ue_id, enb_ue_id),
    IE(22, REJECT, MANDATORY, e_rabs, e_rabs_switched_downlink),
    IE(88, REJECT, MANDATORY, source_mme_ue_id, mme_ue_id),
    IE(100, IGNORE, MANDATORY, ecgi, ecgi),
    IE(67, IGNORE, MANDATORY, tai, tai),
    IE(107, IGNORE, MANDATORY, security_capabilities, security_capabilities),
    IE(127, IGNORE, POINTER, csg_id, csg_id),
    IE(145, IGNORE, OPTIONAL, hybrid_cell, flag),
    IE(157, IGNORE, POINTER, source_gummei, gummei),
    IE(245, IGNORE, POINTER, rrc_resume_cause, rrc_cause),
    IE(269, IGNORE, POINTER, nr_security_capabilities, security_capabilities))};
#undef THIS

#define THIS struct s1ap_path_switch_request_acknowledge
TYPE(path_switch_request_acknowledge) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(66, IGNORE, POINTER, ue_ambr, ambr),
    IE(95, IGNORE, OPTIONAL, e_rabs, e_rabs_switched_uplink),
    IE(33, IGNORE, OPTIONAL, e_rabs_to_release, e_rab_causes),
    IE(40, REJECT, MANDATORY, security_context, security_context),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics),
    IE(158, IGNORE, POINTER, mme_ue_id_2, mme_ue_id),
    IE(241, IGNORE, OPTIONAL, up_ciot_supported, flag),
    IE(251, IGNORE, OPTIONAL, enhanced_coverage_restricted, flag),
    IE(269, IGNORE, POINTER, nr_security_capabilities, security_capabilities),
    IE(271, IGNORE, POINTER, ce_mode_b_restricted, ce_mode_b),
    IE(283, IGNORE, OPTIONAL, pending_data, flag),
    IE(41, IGNORE, POINTER, restrictions, restrictions),
    IE(107, IGNORE, POINTER, security_capabilities, security_capabilities))};
#undef THIS

#define THIS struct s1ap_ue_cause
TYPE(ue_cause) = {MESSAGE(
    UE_IDS(REJECT),
    IE(2, IGNORE, MANDATORY, cause, cause))};
#undef THIS

#define THIS struct s1ap_ue_acknowledge
TYPE(ue_acknowledge) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_status_transfer
TYPE(status_transfer) = {MESSAGE(
    UE_IDS(REJECT),
    IE(90, REJECT, MANDATORY, container, status_container))};
#undef THIS

#define THIS struct s1ap_location_reporting_control
TYPE(location_reporting_control) = {MESSAGE(
    UE_IDS(REJECT),
    IE(98, IGNORE, MANDATORY, request_type, request_type))};
#undef THIS

#define THIS struct s1ap_location_report
TYPE(location_report) = {MESSAGE(
    UE_IDS(REJECT),
    IE(100, IGNORE, MANDATORY, ecgi, ecgi),
    IE(67, IGNORE, MANDATORY, tai, tai),
    IE(98, IGNORE, MANDATORY, request_type, request_type))};
#undef THIS

#define THIS struct s1ap_direct_information_transfer
TYPE(enb_direct_information_transfer) = {MESSAGE(
    IE(121, REJECT, MANDATORY, rim_transfer, opaque))};

TYPE(mme_direct_information_transfer) = {MESSAGE(
    IE(122, REJECT, MANDATORY, rim_transfer, opaque))};
#undef THIS

#define THIS struct s1ap_configuration_transfer
TYPE(enb_configuration_transfer) = {MESSAGE(
    IE(129, IGNORE, POINTER, son, son_transfer),
    IE(294, IGNORE, POINTER, en_dc_son, en_dc_son_transfer))};

TYPE(mme_configuration_transfer) = {MESSAGE(
    IE(130, IGNORE, POINTER, son, son_transfer),
    IE(295, IGNORE, POINTER, en_dc_son, en_dc_son_transfer))};
#undef THIS
/* clang-format on */
