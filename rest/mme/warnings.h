/* What a procedure shows of the warning that it writes or kills. */
#pragma once

#include <jansson.h>

#include "control/procedure.h"

json_t *warning_report_json(const struct procedure *procedure, bool with_enbs);
