#include "rest/route.h"

const struct route sim_ue_routes[] = {
    {0},
};
