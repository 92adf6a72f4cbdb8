/* Takes one request about a warning to every eNB of its area, and collects their answers. */
#pragma once

#include "mme/s1/warning.h"

/* Points into the warning, and into itself. */
struct warning_pdu {
    struct s1ap_pdu pdu;
    struct s1ap_warning_area area;
};

/* `type` is WRITE-REPLACE WARNING REQUEST or KILL REQUEST. */
void warning_build(const struct warning_request *warning, enum s1ap_message type,
                   struct warning_pdu *built);

/* The procedure does not need the warning to live on. NULL when out of memory. */
struct procedure *warning_deliver(const struct warning *warning, enum s1ap_message type,
                                  struct error *error);

/* The same at once, with no procedure. */
void warning_deliver_now(const struct warning *warning, enum s1ap_message type);

/* Aborts the writing of this warning, if that is still under way. */
void warning_abort_writing(const struct warning *warning);
void warning_abort_deliveries(struct mme *mme);
