/* The warning messages of TS 36.413 9.1.13 and their IEs, held as s1ap/ies.h says. */
#pragma once

#include "lib/base/usec.h"
#include "s1ap/ies.h"

enum {
    S1AP_WARNING_CONTENTS_MAX = 9600,
    S1AP_REPETITION_PERIOD_MAX = 4095,
    S1AP_EXTENDED_REPETITION_PERIOD_MAX = 131071,
    S1AP_EMERGENCY_AREA_MAX = 0xffffff,
};

S1AP_LIST(s1ap_warning_cells, struct ecgi);
S1AP_LIST(s1ap_warning_tais, struct tai);
S1AP_LIST(s1ap_emergency_areas, uint32_t);

/* 9.2.1.46: a CHOICE. */
struct s1ap_warning_area {
    struct s1ap_warning_cells cells;
    struct s1ap_warning_tais tais;
    struct s1ap_emergency_areas emergency_areas;
};

/* TS 23.041 9.3.24. It makes a request an ETWS primary notification. */
struct s1ap_warning_type {
    uint8_t type;
    bool alert, popup;
};

/* Of `type`, by value. It ends with NULL. */
extern const char *const s1ap_warning_type_names[];

struct s1ap_broadcast_cell {
    struct ecgi ecgi;
    uint16_t broadcasts; /* so far; only where they were cancelled */
};
S1AP_LIST(s1ap_broadcast_cells, struct s1ap_broadcast_cell);

struct s1ap_broadcast_tai {
    struct tai tai;
    struct s1ap_broadcast_cells cells;
};
S1AP_LIST(s1ap_broadcast_tais, struct s1ap_broadcast_tai);

struct s1ap_broadcast_emergency_area {
    uint32_t id;
    struct s1ap_broadcast_cells cells;
};
S1AP_LIST(s1ap_broadcast_emergency_areas, struct s1ap_broadcast_emergency_area);

/* 9.2.1.54 and 9.2.1.70: a CHOICE of where a broadcast was completed, or cancelled. */
struct s1ap_broadcast_area {
    struct s1ap_broadcast_cells cells;
    struct s1ap_broadcast_tais tais;
    struct s1ap_broadcast_emergency_areas emergency_areas;
};

struct s1ap_write_replace_warning_request {
    uint16_t message_id, serial_number;
    const struct s1ap_warning_area *area; /* NULL for all of the eNB's cells */
    uint16_t repetition_period;           /* in seconds, as is the next */
    const uint32_t *extended_repetition_period;
    uint16_t broadcasts;
    const struct s1ap_warning_type *warning_type;
    struct bytes security_information;
    const uint8_t *dcs;
    struct bytes contents; /* s1ap/cbs.h */
    bool concurrent;
    struct bytes coordinates;
};

struct s1ap_write_replace_warning_response {
    uint16_t message_id, serial_number;
    const struct s1ap_broadcast_area *completed;
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_kill_request {
    uint16_t message_id, serial_number;
    const struct s1ap_warning_area *area;
    bool kill_all;
};

struct s1ap_kill_response {
    uint16_t message_id, serial_number;
    const struct s1ap_broadcast_area *cancelled;
    const struct s1ap_diagnostics *diagnostics;
};

struct s1ap_pws_restart_indication {
    struct s1ap_warning_cells cells;
    struct s1ap_global_enb_id global_enb_id;
    struct s1ap_warning_tais tais;
    struct s1ap_emergency_areas emergency_areas;
};

struct s1ap_pws_failure_indication {
    struct s1ap_warning_cells cells;
    struct s1ap_global_enb_id global_enb_id;
};

static inline usec s1ap_warning_period(const struct s1ap_write_replace_warning_request *request)
{
    const uint32_t *extended = request->extended_repetition_period;
    return SECONDS(extended ? *extended : request->repetition_period);
}

/* 8.12.1.2, 8.12.1.3: whether it has contents, and asks for them to be sent in a way that works. */
static inline bool
s1ap_warning_has_schedule(const struct s1ap_write_replace_warning_request *request)
{
    return request->dcs && request->contents.data &&
           (request->broadcasts == 1 ||
            (s1ap_warning_period(request) && (request->broadcasts || request->concurrent)));
}

/* How long an eNB goes on with it. A primary notification alone, too, lasts until it is killed. */
static inline usec s1ap_warning_duration(const struct s1ap_write_replace_warning_request *request)
{
    if (!s1ap_warning_has_schedule(request))
        return request->warning_type ? NEVER : 0;
    return request->broadcasts ? request->broadcasts * s1ap_warning_period(request) : NEVER;
}
