/* Management of the S1 interface: TS 36.413 9.1.8. */
#include "s1ap/describe.h"

/* clang-format off */
#define THIS struct s1ap_reset
TYPE(reset) = {MESSAGE(
    IE(2, IGNORE, MANDATORY, cause, cause),
    IE(92, REJECT, MANDATORY, reset_type, reset_type))};
#undef THIS

#define THIS struct s1ap_reset_acknowledge
TYPE(reset_acknowledge) = {MESSAGE(
    IE(93, IGNORE, OPTIONAL, connections, connections),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_error_indication
TYPE(error_indication) = {MESSAGE(
    IE(0, IGNORE, POINTER, mme_ue_id, mme_ue_id),
    IE(8, IGNORE, POINTER, enb_ue_id, enb_ue_id),
    IE(2, IGNORE, POINTER, cause, cause),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics),
    IE(96, IGNORE, POINTER, s_tmsi, s_tmsi))};
#undef THIS

#define THIS struct s1ap_s1_setup_request
TYPE(s1_setup_request) = {MESSAGE(
    IE(59, REJECT, MANDATORY, global_enb_id, global_enb_id),
    IE(60, IGNORE, OPTIONAL, enb_name, node_name),
    IE(64, REJECT, MANDATORY, supported_tas, supported_tas),
    IE(137, IGNORE, MANDATORY, default_paging_drx, paging_drx),
    IE(128, REJECT, OPTIONAL, csg_ids, csg_ids),
    IE(228, IGNORE, OPTIONAL, ues_retained, flag),
    IE(234, IGNORE, POINTER, nb_iot_default_paging_drx, nb_iot_default_drx),
    IE(291, IGNORE, OPTIONAL, connected_en_gnbs, connected_en_gnbs))};
#undef THIS

#define THIS struct s1ap_s1_setup_response
TYPE(s1_setup_response) = {MESSAGE(
    IE(61, IGNORE, OPTIONAL, mme_name, node_name),
    IE(105, REJECT, MANDATORY, served_gummeis, served_gummeis),
    IE(87, IGNORE, MANDATORY, relative_capacity, uint8),
    IE(163, IGNORE, OPTIONAL, relay_supported, flag),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics),
    IE(228, IGNORE, OPTIONAL, ues_retained, flag))};
#undef THIS

#define THIS struct s1ap_node_failure
TYPE(node_failure) = {MESSAGE(
    IE(2, IGNORE, MANDATORY, cause, cause),
    IE(65, IGNORE, POINTER, time_to_wait, time_to_wait),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_enb_configuration_update
TYPE(enb_configuration_update) = {MESSAGE(
    IE(60, IGNORE, OPTIONAL, enb_name, node_name),
    IE(64, REJECT, OPTIONAL, supported_tas, supported_tas),
    IE(128, REJECT, OPTIONAL, csg_ids, csg_ids),
    IE(137, IGNORE, POINTER, default_paging_drx, paging_drx),
    IE(234, IGNORE, POINTER, nb_iot_default_paging_drx, nb_iot_default_drx),
    IE(292, IGNORE, OPTIONAL, en_gnbs_to_add, connected_en_gnbs),
    IE(293, IGNORE, OPTIONAL, en_gnbs_to_remove, connected_en_gnbs))};
#undef THIS

#define THIS struct s1ap_node_acknowledge
TYPE(node_acknowledge) = {MESSAGE(
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_mme_configuration_update
TYPE(mme_configuration_update) = {MESSAGE(
    IE(61, IGNORE, OPTIONAL, mme_name, node_name),
    IE(105, REJECT, OPTIONAL, served_gummeis, served_gummeis),
    IE(87, REJECT, POINTER, relative_capacity, uint8))};
#undef THIS

#define THIS struct s1ap_overload_start
TYPE(overload_start) = {MESSAGE(
    IE(101, REJECT, MANDATORY, action, overload_response),
    IE(154, IGNORE, OPTIONAL, gummeis, gummeis),
    IE(161, IGNORE, POINTER, traffic_reduction_percent, traffic_reduction))};
#undef THIS

#define THIS struct s1ap_overload_stop
TYPE(overload_stop) = {MESSAGE(
    IE(154, IGNORE, OPTIONAL, gummeis, gummeis))};
#undef THIS
/* clang-format on */
