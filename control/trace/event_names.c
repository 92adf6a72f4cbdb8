#include "control/trace/event_names.h"

const char *const event_type_names[] = {
    "s1ap", "nas", "rrc", "state", "timer", "procedure", "rule", "data", "notice", NULL,
};
const char *const side_names[] = {"mme", "sim", NULL};
const char *const level_names[] = {"debug", "info", "warning", "error", NULL};
