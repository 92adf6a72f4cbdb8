/* The test control messages, TS 36.509 clause 6. */
#pragma once

#include "nas/ies.h"

struct nas_activate_test_mode {
    uint8_t mode; /* enum nas_test_loop_mode */
};

/* Only the setup of `mode` is coded. */
struct nas_close_ue_test_loop {
    uint8_t mode;
    struct nas_loop_scaling scaling;          /* A */
    uint8_t delay;                            /* B, G and H: seconds */
    uint8_t mbsfn_area, mch, logical_channel; /* C */
    struct bytes setup;                       /* D, E and F */
    bool return_on_srb;                       /* G and H */
    uint8_t repetitions;                      /* G and H */
};

struct nas_test_counter {
    uint32_t packets;
};

/* A message whose contents are not taken apart. */
struct nas_test_contents {
    struct bytes contents;
};
