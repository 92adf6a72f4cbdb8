/* Field tables that several resources share. */
#pragma once

#include "rest/field.h"

extern const struct field qos_fields[], /* struct eps_qos */
    ambr_fields[],                      /* struct ambr */
    arp_fields[],                       /* struct s1ap_arp */
    traffic_fields[],                   /* struct traffic */
    pco_settings_fields[];              /* struct pco_settings */

extern const struct choice test_mode_choices[], /* enum nas_test_loop_mode, and NO_TEST_MODE */
    combined_choices[],                         /* enum combined */
    header_choices[],                           /* enum nas_header */
    side_choices[];                             /* enum side */
