#include "nas/names.h"

#include "nas/ies.h"

const char *nas_name_of(const struct nas_name *names, unsigned code)
{
    while (names->name && names->code != code)
        names++;
    return names->name;
}

bool nas_code_of(const struct nas_name *names, const char *name, uint8_t *code)
{
    for (; names->name; names++) {
        if (strcmp(names->name, name) == 0) {
            *code = names->code;
            return true;
        }
    }
    return false;
}

const struct nas_name nas_attach_type_names[] = {
    {ATTACH_TYPE_EPS, "eps"},
    {ATTACH_TYPE_COMBINED, "combined"},
    {ATTACH_TYPE_RLOS, "rlos"},
    {ATTACH_TYPE_EMERGENCY, "emergency"},
    {ATTACH_TYPE_DISASTER_ROAMING, "disaster-roaming"},
    {0},
};

const struct nas_name nas_attach_result_names[] = {
    {ATTACH_RESULT_EPS_ONLY, "eps-only"},
    {ATTACH_RESULT_COMBINED, "combined"},
    {0},
};

const struct nas_name nas_ue_detach_type_names[] = {
    {DETACH_TYPE_EPS, "eps"},
    {DETACH_TYPE_IMSI, "imsi"},
    {DETACH_TYPE_COMBINED, "combined"},
    {0},
};

const struct nas_name nas_network_detach_type_names[] = {
    {NETWORK_DETACH_REATTACH_REQUIRED, "reattach-required"},
    {NETWORK_DETACH_REATTACH_NOT_REQUIRED, "reattach-not-required"},
    {NETWORK_DETACH_IMSI, "imsi"},
    {0},
};

const struct nas_name nas_update_type_names[] = {
    {UPDATE_TYPE_TA, "ta"},
    {UPDATE_TYPE_COMBINED, "combined"},
    {UPDATE_TYPE_COMBINED_WITH_IMSI_ATTACH, "combined-with-imsi-attach"},
    {UPDATE_TYPE_PERIODIC, "periodic"},
    {UPDATE_TYPE_DISASTER_ROAMING, "disaster-roaming"},
    {0},
};

const struct nas_name nas_update_result_names[] = {
    {UPDATE_RESULT_TA, "ta"},
    {UPDATE_RESULT_COMBINED, "combined"},
    {UPDATE_RESULT_TA_WITH_ISR, "ta-with-isr"},
    {UPDATE_RESULT_COMBINED_WITH_ISR, "combined-with-isr"},
    {0},
};

const struct nas_name nas_service_type_names[] = {
    {SERVICE_TYPE_MO_CSFB, "mo-csfb"},
    {SERVICE_TYPE_MT_CSFB, "mt-csfb"},
    {SERVICE_TYPE_MO_CSFB_EMERGENCY, "mo-csfb-emergency"},
    {SERVICE_TYPE_PACKET_SERVICES, "packet-services"},
    {0},
};

const struct nas_name nas_control_plane_service_type_names[] = {
    {CP_SERVICE_MOBILE_ORIGINATING, "mobile-originating"},
    {CP_SERVICE_MOBILE_TERMINATING, "mobile-terminating"},
    {0},
};

const struct nas_name nas_identity_type_names[] = {
    {IDENTITY_IMSI, "imsi"},
    {IDENTITY_IMEI, "imei"},
    {IDENTITY_IMEISV, "imeisv"},
    {IDENTITY_TMSI, "tmsi"},
    {0},
};

const struct nas_name nas_request_type_names[] = {
    {REQUEST_TYPE_INITIAL, "initial"},
    {REQUEST_TYPE_HANDOVER, "handover"},
    {REQUEST_TYPE_RLOS, "rlos"},
    {REQUEST_TYPE_EMERGENCY, "emergency"},
    {REQUEST_TYPE_EMERGENCY_HANDOVER, "emergency-handover"},
    {0},
};

const struct nas_name nas_pdn_type_names[] = {
    {PDN_TYPE_IPV4, "ipv4"},     {PDN_TYPE_IPV6, "ipv6"},         {PDN_TYPE_IPV4V6, "ipv4v6"},
    {PDN_TYPE_NON_IP, "non-ip"}, {PDN_TYPE_ETHERNET, "ethernet"}, {0},
};

const struct nas_name nas_test_loop_mode_names[] = {
    {TEST_LOOP_A, "a"}, {TEST_LOOP_B, "b"},
    {TEST_LOOP_C, "c"}, {TEST_LOOP_D, "d"},
    {TEST_LOOP_E, "e"}, {TEST_LOOP_F, "f"},
    {TEST_LOOP_G, "g"}, {TEST_LOOP_H, "h"},
    {TEST_LOOP_I, "i"}, {0},
};
