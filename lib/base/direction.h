#pragma once

/* Towards the MME, or away from it. The values are the DIRECTION bit of TS 33.401 annex B. */
enum direction { UPLINK, DOWNLINK };

extern const char *const direction_names[]; /* ends with NULL */
