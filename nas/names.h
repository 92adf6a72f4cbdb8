/* Tables of kebab-case names for coded values. */
#pragma once

#include "lib/base/choice.h"

extern const struct choice emm_cause_names[], esm_cause_names[], nas_attach_type_names[],
    nas_attach_result_names[], nas_ue_detach_type_names[], nas_network_detach_type_names[],
    nas_update_type_names[], nas_update_result_names[], nas_service_type_names[],
    nas_control_plane_service_type_names[], nas_identity_type_names[], nas_request_type_names[],
    nas_pdn_type_names[], nas_test_loop_mode_names[];
