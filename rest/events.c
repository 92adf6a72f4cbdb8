#include "rest/route.h"

const struct route event_routes[] = {
    {0},
};
