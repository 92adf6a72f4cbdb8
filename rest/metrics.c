#include "rest/route.h"

const struct route metrics_routes[] = {
    {0},
};
