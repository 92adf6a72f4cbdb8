/*
 * Public warnings (ETWS and CMAS). The MME is its own cell broadcast centre: it keeps the warnings,
 * and gives them to the eNBs by TS 36.413 8.12. Its commands are like those of commands.h.
 */
#pragma once

#include "mme/mme.h"

enum { WARNINGS_MAX = 64, WARNING_AREAS_MAX = 256, WARNING_DELIVERIES_MAX = 256 };

/* TS 23.041 9.4.1.2.2. The first five have the warning types 0 to 4. */
enum { MESSAGE_ID_ETWS_FIRST = 4352, MESSAGE_ID_ETWS_OTHER = 4356, MESSAGE_ID_ETWS_LAST = 4359 };

/* At most one of the lists has items. With none, it is everywhere. */
struct warning_area {
    size_t cell_count, tai_count, emergency_area_count;
    struct ecgi cells[WARNING_AREAS_MAX];
    struct tai tais[WARNING_AREAS_MAX];
    uint32_t emergency_areas[WARNING_AREAS_MAX];
};

static inline size_t warning_area_size(const struct warning_area *area)
{
    return area->cell_count + area->tai_count + area->emergency_area_count;
}

struct warning_request {
    uint16_t message_id;
    int serial_number; /* NOT_SET for the MME to choose */
    uint32_t replaces; /* the id of a warning that this is an update of, or 0 */
    struct warning_area area;
    uint32_t repetition_period; /* in seconds */
    uint16_t broadcasts;
    bool concurrent;
    bool is_primary; /* it has a `warning_type` */
    struct s1ap_warning_type warning_type;
    uint8_t dcs;
    size_t size; /* 0 for a primary notification alone */
    uint8_t contents[S1AP_WARNING_CONTENTS_MAX];
};

struct warning {
    struct list node;
    struct mme *mme;
    uint32_t id;
    usec since;
    bool replaced; /* everywhere, by a later one that was not concurrent */
    struct warning_request is;
};

/* Only an active warning is reloaded. The others make way when the list is full. */
enum warning_state { WARNING_ACTIVE, WARNING_FINISHED, WARNING_REPLACED };

enum warning_state warning_state(const struct warning *warning);
struct warning *mme_find_warning(const struct mme *mme, uint32_t id);

/* The values for an ETWS message identifier, or else for CMAS. */
void warning_request_defaults(struct warning_request *request, uint16_t message_id);

/* Both fill the procedure's `warning`. A warning stays listed whatever the eNBs answer. */
struct procedure *mme_write_warning(struct mme *mme, const struct warning_request *request,
                                    struct error *error);
struct procedure *mme_kill_warning(struct warning *warning, struct error *error);

/* Kills and forgets one warning, and waits for no answer. False once there is none left. */
bool mme_forget_warning(struct mme *mme);
