#include "control/trace/event_names.h"

const char *const event_type_names[] = {
    "s1ap", "nas", "rrc", "state", "timer", "procedure", "rule", "data", "notice", NULL,
};
const char *const side_names[] = {"mme", "sim", NULL};
const char *const level_names[] = {"debug", "info", "warning", "error", NULL};
const char *const machine_names[] = {
    "emm", "ecm", "bearer", "reachability", "test-mode", "test-loop", "enb", NULL,
};
const char *const plane_names[] = {"control-plane", "user-plane", NULL};

const struct choice rrc_messages[] = {
    {"SystemInformation", DOWNLINK},
    {"Paging", DOWNLINK},
    {"RRCConnectionRequest", UPLINK},
    {"RRCConnectionReject", DOWNLINK},
    {"RRCConnectionResumeRequest", UPLINK},
    {"RRCConnectionResume", DOWNLINK},
    {"RRCConnectionResumeComplete", UPLINK},
    {"RRCConnectionSetup", DOWNLINK},
    {"RRCConnectionSetupComplete", UPLINK},
    {"RRCConnectionReconfiguration", DOWNLINK},
    {"RRCConnectionReconfigurationComplete", UPLINK},
    {"RRCConnectionRelease", DOWNLINK},
    {"DLInformationTransfer", DOWNLINK},
    {"ULInformationTransfer", UPLINK},
    {"SecurityModeCommand", DOWNLINK},
    {"SecurityModeComplete", UPLINK},
    {"SecurityModeFailure", UPLINK},
    {"UECapabilityEnquiry", DOWNLINK},
    {"UECapabilityInformation", UPLINK},
    {0},
};
