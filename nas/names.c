#include "nas/names.h"

#include "nas/ies.h"

const struct choice nas_attach_type_names[] = {
    {"eps", ATTACH_TYPE_EPS},
    {"combined", ATTACH_TYPE_COMBINED},
    {"rlos", ATTACH_TYPE_RLOS},
    {"emergency", ATTACH_TYPE_EMERGENCY},
    {"disaster-roaming", ATTACH_TYPE_DISASTER_ROAMING},
    {0},
};

const struct choice nas_attach_result_names[] = {
    {"eps-only", ATTACH_RESULT_EPS_ONLY},
    {"combined", ATTACH_RESULT_COMBINED},
    {0},
};

const struct choice nas_ue_detach_type_names[] = {
    {"eps", DETACH_TYPE_EPS},
    {"imsi", DETACH_TYPE_IMSI},
    {"combined", DETACH_TYPE_COMBINED},
    {0},
};

const struct choice nas_network_detach_type_names[] = {
    {"reattach-required", NETWORK_DETACH_REATTACH_REQUIRED},
    {"reattach-not-required", NETWORK_DETACH_REATTACH_NOT_REQUIRED},
    {"imsi", NETWORK_DETACH_IMSI},
    {0},
};

const struct choice nas_update_type_names[] = {
    {"ta", UPDATE_TYPE_TA},
    {"combined", UPDATE_TYPE_COMBINED},
    {"combined-with-imsi-attach", UPDATE_TYPE_COMBINED_WITH_IMSI_ATTACH},
    {"periodic", UPDATE_TYPE_PERIODIC},
    {"disaster-roaming", UPDATE_TYPE_DISASTER_ROAMING},
    {0},
};

const struct choice nas_update_result_names[] = {
    {"ta", UPDATE_RESULT_TA},
    {"combined", UPDATE_RESULT_COMBINED},
    {"ta-with-isr", UPDATE_RESULT_TA_WITH_ISR},
    {"combined-with-isr", UPDATE_RESULT_COMBINED_WITH_ISR},
    {0},
};

const struct choice nas_service_type_names[] = {
    {"mo-csfb", SERVICE_TYPE_MO_CSFB},
    {"mt-csfb", SERVICE_TYPE_MT_CSFB},
    {"mo-csfb-emergency", SERVICE_TYPE_MO_CSFB_EMERGENCY},
    {"packet-services", SERVICE_TYPE_PACKET_SERVICES},
    {0},
};

const struct choice nas_control_plane_service_type_names[] = {
    {"mobile-originating", CP_SERVICE_MOBILE_ORIGINATING},
    {"mobile-terminating", CP_SERVICE_MOBILE_TERMINATING},
    {0},
};

const struct choice nas_identity_type_names[] = {
    {"imsi", IDENTITY_IMSI},
    {"imei", IDENTITY_IMEI},
    {"imeisv", IDENTITY_IMEISV},
    {"tmsi", IDENTITY_TMSI},
    {0},
};

const struct choice nas_request_type_names[] = {
    {"initial", REQUEST_TYPE_INITIAL},
    {"handover", REQUEST_TYPE_HANDOVER},
    {"rlos", REQUEST_TYPE_RLOS},
    {"emergency", REQUEST_TYPE_EMERGENCY},
    {"emergency-handover", REQUEST_TYPE_EMERGENCY_HANDOVER},
    {0},
};

const struct choice nas_pdn_type_names[] = {
    {"ipv4", PDN_TYPE_IPV4},     {"ipv6", PDN_TYPE_IPV6},         {"ipv4v6", PDN_TYPE_IPV4V6},
    {"non-ip", PDN_TYPE_NON_IP}, {"ethernet", PDN_TYPE_ETHERNET}, {0},
};

const struct choice nas_test_loop_mode_names[] = {
    {"a", TEST_LOOP_A}, {"b", TEST_LOOP_B},
    {"c", TEST_LOOP_C}, {"d", TEST_LOOP_D},
    {"e", TEST_LOOP_E}, {"f", TEST_LOOP_F},
    {"g", TEST_LOOP_G}, {"h", TEST_LOOP_H},
    {"i", TEST_LOOP_I}, {0},
};
