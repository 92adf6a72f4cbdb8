#include "lib/base/direction.h"

#include <stddef.h>

const char *const direction_names[] = {"uplink", "downlink", NULL};
