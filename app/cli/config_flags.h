/* The forms of flags that set the MME's configuration and its API. */
#pragma once

#include "app/cli/flag_values.h"

extern const struct flag_form form_profile, /* const char *, a name as the configuration has it */
    form_mme_name,                          /* char[] */
    form_octet,                             /* uint8_t */
    form_ipv4_pool,                         /* struct apn */
    form_seconds;                           /* unsigned */
