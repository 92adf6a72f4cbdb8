/* The warnings of a virtual eNB, as the API sees and steers them. */
#pragma once

#include "sim/commands.h"

enum { SIM_WARNINGS_MAX = 64 };

struct sim_warning {
    struct list node;
    uint64_t number; /* counts those of the eNB */
    uint16_t message_id, serial_number;
    uint16_t broadcasts; /* of its contents, as requested: 0 for no end */
    bool is_scheduled;   /* false for a primary notification alone */
    usec since, period, duration;
    size_t size;
    uint8_t request[]; /* the PDU, without its area, and without contents that are not sent */
};

bool sim_warning_is_ongoing(const struct sim_enb *enb, const struct sim_warning *warning);

/* How often its contents have been sent so far. */
uint16_t sim_warning_broadcasts(const struct sim_enb *enb, const struct sim_warning *warning);

/* Both discard the eNB's warnings, and tell its MMEs. After a failure it takes no new ones. */
struct procedure *sim_restart_pws(struct sim_enb *enb, struct error *error);
struct procedure *sim_fail_pws(struct sim_enb *enb, struct error *error);
