#include "app/modem/reply.h"

#include "lib/base/macros.h"
#include "tests/unit/unit.h"

/* Each line, followed by a bar. */
static const char *lines_in(const char *octets)
{
    static char all[256];
    struct at_input input = {0};
    size_t size = 0;
    for (all[0] = '\0'; *octets; octets++) {
        const char *line = at_input_take(&input, (uint8_t)*octets);
        if (line)
            size += (size_t)snprintf(all + size, sizeof all - size, "%s|", line);
    }
    return all;
}

TEST(lines_end_at_either_character_and_the_prompt_at_once)
{
    ck_assert_str_eq(lines_in("\xff AT\r\r\nOK \n\r\na\xe9>\rhalf"), "AT|OK|a?>|");
    ck_assert_str_eq(lines_in("\r\n> "), ">|");
}

TEST(a_line_that_is_too_long_gives_no_values)
{
    static char octets[AT_LINE_MAX + sizeof "\rOK\r"];
    memset(octets, '1', AT_LINE_MAX);
    memcpy(octets + AT_LINE_MAX, "\rOK\r", sizeof "\rOK\r");
    ck_assert_str_eq(lines_in(octets), "(a line that is too long)|OK|");
}

TEST(no_carrier_ends_only_a_call)
{
    ck_assert_int_eq(at_result_of("NO CARRIER", "ATD112;"), AT_ERROR);
    ck_assert_int_eq(at_result_of("NO CARRIER", "AT+CGACT=1,2"), AT_NO_RESULT);
    ck_assert_int_eq(at_result_of("+CMS ERROR: 500", "AT+CMGS=5"), AT_ERROR);
}

TEST(errors_are_known_by_number_or_by_words)
{
    ck_assert_str_eq(at_error_meaning("+CME ERROR: 10"), "SIM not inserted");
    ck_assert(at_error_is_misuse("+CME ERROR: Incorrect parameters"));
    ck_assert(at_error_is_misuse("+CMS ERROR:330"));
    ck_assert(!at_error_is_misuse("+CMS ERROR: 50")); /* the network's RP cause */
    ck_assert(!at_error_is_misuse("ERROR"));
}

TEST(fields_may_be_quoted_or_left_out)
{
    struct at_fields fields;
    uint64_t number;
    ck_assert(!at_split("+CGDCONTX: 1", "+CGDCONT", &fields));
    ck_assert(at_split("+COPS: 12 , \"a, b\",,\"7\"", "+COPS", &fields));
    ck_assert_uint_eq(fields.count, 4);
    ck_assert(at_number(&fields, 0, 12, &number) && number == 12);
    ck_assert(!at_number(&fields, 0, 11, &number));
    ck_assert_str_eq(at_text(&fields, 1), "a, b");
    for (size_t i = 2; i < 5; i++)
        ck_assert(!at_number(&fields, i, 99, &number));
}

TEST(addresses_have_every_format_of_cgpiaf)
{
    static const char *const forms[] = {
        "32.1.13.184.0.0.0.0.0.0.0.0.0.0.0.1.255.255.255.255.0.0.0.0.0.0.0.0.0.0.0.0",
        "2001:0DB8:0000:0000:0000:0000:0000:0001 FFFF:FFFF:0000:0000:0000:0000:0000:0000",
        "2001:DB8::1/32"};
    static const char *const wrong[] = {"",         "1.2.3",   "1.2.3.256",
                                        "1.2.3.4.", "::1/129", "::1 1.2.3.4"};
    struct ip address, mask;
    char text[ADDRESS_TEXT];
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        ck_assert(at_address(forms[i], &address, &mask));
        ck_assert_str_eq(ip_format(&address, text), "2001:db8::1");
        ck_assert_str_eq(ip_format(&mask, text), "ffff:ffff::");
    }
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        ck_assert_msg(!at_address(wrong[i], &address, &mask), "%s", wrong[i]);
}
