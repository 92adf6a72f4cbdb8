/* Public warnings: TS 36.413 9.1.13, with the IEs that only they have. */
#include "s1ap/describe.h"

enum { AREAS_MAX = 65535 };

LOCAL_TYPE(emergency_area) = {BITS(24)};
LOCAL_TYPE(warning_cells) = {LIST(warning_cells, AREAS_MAX, ecgi)};
LOCAL_TYPE(warning_tais) = {LIST(warning_tais, AREAS_MAX, tai)};
LOCAL_TYPE(emergency_areas) = {LIST(emergency_areas, AREAS_MAX, emergency_area)};
LOCAL_TYPE(warning_area) = {
    CHOICE(3, OPTIONAL(warning_area, cells, warning_cells),
           OPTIONAL(warning_area, tais, warning_tais),
           OPTIONAL(warning_area, emergency_areas, emergency_areas)),
};

LOCAL_TYPE(own_cells) = {LIST(warning_cells, 256, ecgi)};
LOCAL_TYPE(own_tais) = {LIST(warning_tais, 2048, tai)};
LOCAL_TYPE(own_emergency_areas) = {LIST(emergency_areas, 256, emergency_area)};

LOCAL_TYPE(period) = {INTEGER(0, S1AP_REPETITION_PERIOD_MAX)};
LOCAL_TYPE(extended_period) = {
    INTEGER(S1AP_REPETITION_PERIOD_MAX + 1, S1AP_EXTENDED_REPETITION_PERIOD_MAX)};
LOCAL_TYPE(security_information) = {RANGE(OCTETS, 50, 50, CLOSED)};
LOCAL_TYPE(contents) = {RANGE(OCTETS, 1, S1AP_WARNING_CONTENTS_MAX, CLOSED)};
LOCAL_TYPE(coordinates) = {RANGE(OCTETS, 1, 1024, CLOSED)};
LOCAL_TYPE(closed_flag) = {RANGE(FLAG, 0, 0, CLOSED)};

const char *const s1ap_warning_type_names[] = {"earthquake", "tsunami", "earthquake-and-tsunami",
                                               "test",       "other",   NULL};

/* To S1AP these are two octets. Their last seven bits are padding, which the IE's end supplies. */
LOCAL_TYPE(disaster) = {BITS(7), .names = s1ap_warning_type_names,
                        .name_count = COUNT_OF(s1ap_warning_type_names) - 1};
LOCAL_TYPE(bit) = {RANGE(BOOLEAN, 0, 1, CLOSED)};
LOCAL_TYPE(warning_type) = {
    PLAIN_SEQUENCE(CLOSED, FIELD(warning_type, type, disaster), FIELD(warning_type, alert, bit),
                   FIELD(warning_type, popup, bit)),
};

/* The two lists of areas differ only in what they say of a cell. */
#define BROADCAST_AREA(name, ...)                                                                  \
    LOCAL_TYPE(name##_cell) = {SEQUENCE(__VA_ARGS__)};                                             \
    LOCAL_TYPE(name##_cells) = {LIST(broadcast_cells, AREAS_MAX, name##_cell)};                    \
    LOCAL_TYPE(name##_tai) = {                                                                     \
        SEQUENCE(FIELD(broadcast_tai, tai, tai), FIELD(broadcast_tai, cells, name##_cells))};      \
    LOCAL_TYPE(name##_tais) = {LIST(broadcast_tais, AREAS_MAX, name##_tai)};                       \
    LOCAL_TYPE(name##_area) = {SEQUENCE(FIELD(broadcast_emergency_area, id, emergency_area),       \
                                        FIELD(broadcast_emergency_area, cells, name##_cells))};    \
    LOCAL_TYPE(name##_areas) = {LIST(broadcast_emergency_areas, AREAS_MAX, name##_area)};          \
    LOCAL_TYPE(name) = {CHOICE(3, OPTIONAL(broadcast_area, cells, name##_cells),                   \
                               OPTIONAL(broadcast_area, tais, name##_tais),                        \
                               OPTIONAL(broadcast_area, emergency_areas, name##_areas))}

BROADCAST_AREA(completed, FIELD(broadcast_cell, ecgi, ecgi));
BROADCAST_AREA(cancelled, FIELD(broadcast_cell, ecgi, ecgi),
               FIELD(broadcast_cell, broadcasts, uint16));

/* clang-format off */
#define WARNING_IDS \
    IE(111, REJECT, MANDATORY, message_id, two_octets), \
    IE(112, REJECT, MANDATORY, serial_number, two_octets)

#define THIS struct s1ap_write_replace_warning_request
TYPE(write_replace_warning_request) = {MESSAGE(
    WARNING_IDS,
    IE(113, IGNORE, POINTER, area, warning_area),
    IE(114, REJECT, MANDATORY, repetition_period, period),
    IE(144, REJECT, POINTER, extended_repetition_period, extended_period),
    IE(115, REJECT, MANDATORY, broadcasts, uint16),
    IE(116, IGNORE, POINTER, warning_type, warning_type),
    IE(117, IGNORE, OPTIONAL, security_information, security_information),
    IE(118, IGNORE, POINTER, dcs, one_octet),
    IE(119, IGNORE, OPTIONAL, contents, contents),
    IE(142, REJECT, OPTIONAL, concurrent, closed_flag),
    IE(286, IGNORE, OPTIONAL, coordinates, coordinates))};
#undef THIS

#define THIS struct s1ap_write_replace_warning_response
TYPE(write_replace_warning_response) = {MESSAGE(
    WARNING_IDS,
    IE(120, IGNORE, POINTER, completed, completed),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_kill_request
TYPE(kill_request) = {MESSAGE(
    WARNING_IDS,
    IE(113, IGNORE, POINTER, area, warning_area),
    IE(191, REJECT, OPTIONAL, kill_all, closed_flag))};
#undef THIS

#define THIS struct s1ap_kill_response
TYPE(kill_response) = {MESSAGE(
    WARNING_IDS,
    IE(141, IGNORE, POINTER, cancelled, cancelled),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_pws_restart_indication
TYPE(pws_restart_indication) = {MESSAGE(
    IE(182, REJECT, MANDATORY, cells, own_cells),
    IE(59, REJECT, MANDATORY, global_enb_id, global_enb_id),
    IE(188, REJECT, MANDATORY, tais, own_tais),
    IE(190, REJECT, OPTIONAL, emergency_areas, own_emergency_areas))};
#undef THIS

#define THIS struct s1ap_pws_failure_indication
TYPE(pws_failure_indication) = {MESSAGE(
    IE(222, REJECT, MANDATORY, cells, own_cells),
    IE(59, REJECT, MANDATORY, global_enb_id, global_enb_id))};
#undef THIS
/* clang-format on */
