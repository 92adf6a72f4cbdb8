/* Answers in forms that the modem of tests/verdicts does not give. */
#include "app/modem/readback.h"

#include <stdlib.h>

#include "app/modem/filters.h"
#include "lib/json/pointer.h"
#include "nas/json/tft.h"
#include "tests/unit/unit.h"

/* What is at `pointer`, as JSON; "unknown" if nothing is. Takes `answers`. */
static const char *told(readback *read, json_t *answers, const char *pointer)
{
    static char text[512];
    json_t *document = read(answers);
    char *json = json_dumps(pointer_follow(document, pointer), JSON_ENCODE_ANY | JSON_SORT_KEYS);
    snprintf(text, sizeof text, "%s", json ? json : "unknown");
    free(json);
    json_decref(document);
    json_decref(answers);
    return text;
}

static const char *of_bearer(const char *context, const char *qos, const char *pointer)
{
    return told(readback_bearers,
                json_pack("{s[s] s[s]}", "AT+CGCONTRDP", context, "AT+CGEQOSRDP", qos), pointer);
}

TEST(the_ambr_follows_empty_rates_in_either_form)
{
    static const char *const forms[] = {"+CGEQOSRDP: 0,9,,,2,1", "+CGEQOSRDP: 0,9,,,,,2,1",
                                        "+CGEQOSRDP: 0,9,0,0,0,0,2,1"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        ck_assert_str_eq(of_bearer("+CGCONTRDP: 0,5", forms[i], "/0/ambr"),
                         "{\"dl\": 2000, \"ul\": 1000}");
        ck_assert_str_eq(of_bearer("+CGCONTRDP: 0,5", forms[i], "/0/qos"), "{\"qci\": 9}");
    }
}

TEST(an_address_that_the_host_completes_is_unknown)
{
    ck_assert_str_eq(of_bearer("+CGCONTRDP: 0,5,\"a\",\"0.0.0.0\"", "", "/0/ipv4"), "unknown");
    ck_assert_str_eq(of_bearer("+CGCONTRDP: 0,5,\"a\",\"FE80::2\"", "", "/0/ipv6"), "unknown");
    ck_assert_str_eq(of_bearer("+CGCONTRDP: 0,5,\"a\",\"FD00::2\"", "", "/0/ipv6"), "\"fd00::2\"");
}

TEST(servers_are_known_only_as_far_as_the_line_goes)
{
    ck_assert_str_eq(
        of_bearer("+CGCONTRDP: 0,5,\"a\",\"10.0.0.2\",,\"\",\"0.0.0.0\"", "", "/0/pco"),
        "{\"dns_ipv4\": []}");
}

TEST(without_a_list_of_dedicated_bearers_one_of_any_ebi_may_exist)
{
    ck_assert_str_eq(of_bearer("+CGCONTRDP: 0,5", "", "/1/apn"), "null");
    ck_assert_str_eq(of_bearer("+CGCONTRDP: 0,5", "", "/1/ebi"), "unknown");
}

TEST(psm_is_unknown_unless_cereg_would_show_it)
{
    ck_assert_str_eq(told(readback_psm, json_pack("{s[s]}", "AT+CEREG?", "+CEREG: 0,1"), ""),
                     "unknown");
    ck_assert_str_eq(told(readback_psm, json_pack("{s[s]}", "AT+CEREG?", "+CEREG: 4,1"), ""),
                     "null");
}

TEST(the_clock_is_local_time_as_in_the_specifications_example)
{
    json_t *answers = json_pack("{s[s]}", "AT+CCLK?", "+CCLK: \"94/05/06,22:10:00+08\"");
    ck_assert_str_eq(told(readback_emm_information, answers, "/time"),
                     "{\"utc\": \"2094-05-06T20:10:00Z\", \"zone\": \"+02:00\"}");
}

TEST(a_filter_has_the_numbers_of_cgtft)
{
    uint8_t octets[TFT_MAX];
    struct writer out = WRITER_ON(octets);
    struct tft tft;
    json_t *filters = json_pack("[{si ss si ss si ss} {si}]", "id", 0, "direction", "downlink",
                                "precedence", 7, "remote_address", "192.0.2.0/24", "local_port", 53,
                                "tos", "184/252", "ethertype", 1);
    ck_assert(tft_from_json(filters, &out, NULL) && tft_decode(written(&out), &tft) == TFT_OK);
    json_t *arguments = filter_arguments(&tft.filters[0]);
    ck_assert_str_eq(json_string_value(arguments),
                     "1,7,\"192.0.2.0.255.255.255.0\",,\"53.53\",,,\"184.252\",,2");
    ck_assert_ptr_null(filter_arguments(&tft.filters[1]));
    json_decref(arguments);
    json_decref(filters);
}
