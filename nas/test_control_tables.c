/* The test control messages, TS 36.509 clause 6. */
#include "nas/tables.h"

#define MODE(letter) (1 << TEST_LOOP_##letter)
#define SETUP(modes, format, mask, member, type) ROW(#member, member, type, format, 0, mask, modes)

/* clang-format off */

/* 6.1 */
#define BODY struct nas_close_ue_test_loop
static const struct nas_field close_ue_test_loop[] = {
    BITS(0x0f, mode, test_loop_mode),
    SETUP(MODE(A), LV, 0, scaling, loop_scaling),
    SETUP(MODE(C), V, 0, mbsfn_area, u8),
    SETUP(MODE(C), BITS, 0x0f, mch, u8),
    SETUP(MODE(C), BITS, 0x1f, logical_channel, u8),
    SETUP(MODE(D) | MODE(E) | MODE(F), REST, 0, setup, octets),
    SETUP(MODE(G) | MODE(H), BITS, 0x80, return_on_srb, flag),
    SETUP(MODE(G) | MODE(H), MORE_BITS, 0x7f, repetitions, u8),
    SETUP(MODE(B) | MODE(G) | MODE(H), V, 0, delay, u8),
};

/* 6.5 */
#undef BODY
#define BODY struct nas_activate_test_mode
static const struct nas_field activate_test_mode[] = {
    BITS(0x0f, mode, test_loop_mode),
};

/* The counter responses */
#undef BODY
#define BODY struct nas_test_counter
static const struct nas_field counter[] = {
    V(packets, u32),
};

/* Others */
#undef BODY
#define BODY struct nas_test_contents
static const struct nas_field contents[] = {
    REST(contents, octets),
};

#define PROTOCOL NAS_TC
#define FIRST NAS_FIRST_TC
const struct nas_schema nas_tc_schemas[] = {
    MESSAGE(CLOSE_UE_TEST_LOOP, 0x80, DOWN, close_ue_test_loop, close_ue_test_loop,
            "close-ue-test-loop"),
    EMPTY(CLOSE_UE_TEST_LOOP_COMPLETE, 0x81, UP, "close-ue-test-loop-complete"),
    EMPTY(OPEN_UE_TEST_LOOP, 0x82, DOWN, "open-ue-test-loop"),
    EMPTY(OPEN_UE_TEST_LOOP_COMPLETE, 0x83, UP, "open-ue-test-loop-complete"),
    MESSAGE(ACTIVATE_TEST_MODE, 0x84, DOWN, activate_test_mode, activate_test_mode,
            "activate-test-mode"),
    EMPTY(ACTIVATE_TEST_MODE_COMPLETE, 0x85, UP, "activate-test-mode-complete"),
    EMPTY(DEACTIVATE_TEST_MODE, 0x86, DOWN, "deactivate-test-mode"),
    EMPTY(DEACTIVATE_TEST_MODE_COMPLETE, 0x87, UP, "deactivate-test-mode-complete"),
    MESSAGE(RESET_UE_POSITIONING_STORED_INFORMATION, 0x88, DOWN, test_contents, contents,
            "reset-ue-positioning-stored-information"),
    EMPTY(MODE_C_COUNTER_REQUEST, 0x89, DOWN, "ue-test-loop-mode-c-mbms-packet-counter-request"),
    MESSAGE(MODE_C_COUNTER_RESPONSE, 0x8a, UP, test_counter, counter,
            "ue-test-loop-mode-c-mbms-packet-counter-response"),
    MESSAGE(UPDATE_UE_LOCATION_INFORMATION, 0x8b, DOWN, test_contents, contents,
            "update-ue-location-information"),
    EMPTY(PROSE_COUNTER_REQUEST, 0x8c, DOWN, "ue-test-loop-prose-packet-counter-request"),
    MESSAGE(PROSE_COUNTER_RESPONSE, 0x8d, UP, test_contents, contents,
            "ue-test-loop-prose-packet-counter-response"),
    EMPTY(MODE_F_COUNTER_REQUEST, 0x8e, DOWN, "ue-test-loop-mode-f-scptm-packet-counter-request"),
    MESSAGE(MODE_F_COUNTER_RESPONSE, 0x8f, UP, test_counter, counter,
            "ue-test-loop-mode-f-scptm-packet-counter-response"),
};

/* clang-format on */
