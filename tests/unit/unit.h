/* Check, with tests that register themselves. A file is a test case: CK_RUN_CASE=emm/tau_test.c */
#pragma once

#include <check.h>
#include <stdio.h>

#include "lib/base/bytes.h"

void unit_register(const char *file, const TTest *test, int rows);

/* A test that runs once per row of a table; `_i` is the row. */
#define TEST_ROWS(name, rows)                                                                      \
    static void name##_body(int _i);                                                               \
    __attribute__((constructor)) static void name##_register(void)                                 \
    {                                                                                              \
        static const TTest test = {#name, name##_body, __FILE__, __LINE__};                        \
        unit_register(__FILE__, &test, rows);                                                      \
    }                                                                                              \
    static void name##_body(int _i CK_ATTRIBUTE_UNUSED)

#define TEST(name) TEST_ROWS(name, 1)

/* The octets of a hex string, in which spaces may stand. They live until the test ends. */
struct bytes hex(const char *text);

/* Octets as hex. The text lives until the test ends. */
const char *hex_of(struct bytes octets);

#define assert_octets(actual, expected) ck_assert_str_eq(hex_of(actual), hex_of(hex(expected)))

/*
 * Opens a file of the optional corpus of others' messages, under ../shared (or $MMEMU_SHARED).
 * Returns NULL where it is absent; the test program then says so, once.
 */
FILE *open_shared(const char *path);

/* Opens tests/recordings/srsran/NAME.txt. */
FILE *open_recording(const char *name);
