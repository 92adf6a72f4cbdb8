#include "rest/route.h"

const struct route sim_enb_routes[] = {
    {0},
};
