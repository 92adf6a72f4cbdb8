/* Tables of kebab-case names for coded values. A table ends with a NULL name. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct nas_name {
    uint8_t code;
    const char *name;
};

/* NULL for a code that has no name. */
const char *nas_name_of(const struct nas_name *names, unsigned code);
bool nas_code_of(const struct nas_name *names, const char *name, uint8_t *code);

extern const struct nas_name emm_cause_names[], esm_cause_names[], nas_attach_type_names[],
    nas_attach_result_names[], nas_ue_detach_type_names[], nas_network_detach_type_names[],
    nas_update_type_names[], nas_update_result_names[], nas_service_type_names[],
    nas_control_plane_service_type_names[], nas_identity_type_names[], nas_request_type_names[],
    nas_pdn_type_names[], nas_test_loop_mode_names[];
