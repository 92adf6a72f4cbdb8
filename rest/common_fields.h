/* Field tables that several resources share. */
#pragma once

#include "lib/base/identity.h"
#include "lib/json/field.h"
#include "rest/cause_fields.h"

extern const struct field qos_fields[], /* struct eps_qos */
    ambr_fields[],                      /* struct ambr */
    arp_fields[],                       /* struct s1ap_arp */
    traffic_fields[],                   /* struct traffic */
    pco_settings_fields[];              /* struct pco_settings */

/* The key "force" of a body in which it only widens the ranges of other keys. */
extern const struct kind kind_force;
#define FORCE_FIELD                                                                                \
    {                                                                                              \
        "force", &kind_force, .size = 0                                                            \
    }

extern const struct choice header_choices[]; /* enum nas_header */

/* An S1 Reset by either side: of one UE's connection or, with no IMSI, of the whole interface. */
struct s1_reset_args {
    imsi_t imsi;
    struct cause cause;
};

#define S1_RESET_ARGS_DEFAULT                                                                      \
    ((struct s1_reset_args){.cause = cause_of_s1ap(S1AP_CAUSE(MISC, OM_INTERVENTION))})

extern const struct field s1_reset_fields[];
