#include "rest/route.h"

const struct route sim_load_routes[] = {
    {0},
};
