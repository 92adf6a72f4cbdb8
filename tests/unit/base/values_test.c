#include "lib/base/address.h"
#include "lib/base/error.h"
#include "lib/base/identity.h"
#include "lib/base/text.h"
#include "lib/base/usec.h"
#include "tests/unit/unit.h"

static const struct {
    const char *text;
    usec value;
    const char *shown;
} durations[] = {
    {"200ms", 200000, "200ms"},
    {"1.5s", 1500000, "1500ms"},
    {"54 min", MINUTES(54), "54m"},
    {"1h30m", MINUTES(90), "90m"},
    {"0s", 0, "0s"},
    {"48h", HOURS(48), "2d"},
    {"8", 0, NULL},
    {"-1s", 0, NULL},
    {"1e3s", 0, NULL},
    {"", 0, NULL},
    {"99999999999999d", 0, NULL},
};

TEST_ROWS(a_duration_needs_a_unit, COUNT_OF(durations))
{
    usec value = 0;
    char text[DURATION_TEXT];
    ck_assert_int_eq(duration_parse(durations[_i].text, &value), durations[_i].shown != NULL);
    ck_assert_int_eq(value, durations[_i].value);
    if (durations[_i].shown)
        ck_assert_str_eq(duration_format(value, text), durations[_i].shown);
}

static const char *const endpoints[][2] = {
    {"127.0.0.1", "127.0.0.1:36412"},
    {"127.0.0.1:0", "127.0.0.1:0"},
    {"::1", "[::1]:36412"},
    {"[::1]:80", "[::1]:80"},
    {"127.0.0.1:65536", NULL},
    {"127.0.0.1:", NULL},
    {"[::1", NULL},
};

TEST_ROWS(an_endpoint_may_leave_out_its_port, COUNT_OF(endpoints))
{
    struct endpoint endpoint;
    char text[ADDRESS_TEXT];
    ck_assert_int_eq(endpoint_parse(endpoints[_i][0], 36412, &endpoint), endpoints[_i][1] != NULL);
    if (endpoints[_i][1])
        ck_assert_str_eq(endpoint_format(&endpoint, text), endpoints[_i][1]);
}

TEST(a_prefix_may_end_inside_an_octet)
{
    struct prefix prefix;
    ck_assert(prefix_parse("10.64.0.0/10", &prefix));
    ck_assert(prefix_holds(&prefix, &(struct ip){4, {10, 127, 255, 255}}));
    ck_assert(!prefix_holds(&prefix, &(struct ip){4, {10, 128, 0, 0}}));
    ck_assert(!prefix_parse("10.64.0.0/33", &prefix));
}

TEST(identities_keep_their_leading_zeros)
{
    imsi_t imsi;
    struct guti guti;
    char text[GUTI_TEXT];
    ck_assert(imsi_parse("001010000000009", &imsi));
    ck_assert_str_eq(imsi_format(imsi + 1, text), "001010000000010");
    ck_assert(!imsi_parse("0010100000000001", &imsi));
    ck_assert(guti_parse("001-001-8001-01-0000002a", &guti));
    ck_assert_int_eq(guti.plmn.mnc_digits, 3);
    ck_assert_int_eq(guti.m_tmsi, 42);
    ck_assert_str_eq(guti_format(&guti, text), "001-001-8001-01-0000002a");
}

TEST(an_overrun_sticks)
{
    struct reader in = reader_on(hex("010203"));
    ck_assert_uint_eq(read_u16(&in), 0x0102);
    ck_assert_uint_eq(read_u16(&in), 0);
    ck_assert_uint_eq(read_u8(&in), 0);
    ck_assert(in.failed);
}

TEST(a_pointer_is_built_from_the_inside_out)
{
    struct error error;
    refuse_at(&error, ERROR_INVALID, "/qci", "too high");
    error_under_index(&error, 2);
    error_under_key(&error, "a/b");
    ck_assert_str_eq(error.pointer, "/a~1b/2/qci");
}

TEST(text_is_cut_between_characters)
{
    static const size_t kept[] = {0, 1, 1, 3, 3, 3, 6, 6, 6, 6, 10};
    char text[COUNT_OF(kept)];
    for (size_t fits = 0; fits < COUNT_OF(kept); fits++) {
        text_copy(text, fits + 1, "a\u00e9\u20ac\U0001f600");
        ck_assert_uint_eq(strlen(text), kept[fits]);
    }
}

TEST(what_rfc_3629_forbids_is_no_character)
{
    static const char *const forbidden[] = {
        "\x80",     "\xc0\xaf", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf4\x90\x80\x80",
        "\xe2\x82", "\xc3(",    "\xff"};
    for (size_t i = 0; i < COUNT_OF(forbidden); i++)
        ck_assert_uint_eq(text_character_size(forbidden[i], strlen(forbidden[i])), 0);
    ck_assert_uint_eq(text_character_size("\xf4\x8f\xbf\xbf", 4), 4);
}
