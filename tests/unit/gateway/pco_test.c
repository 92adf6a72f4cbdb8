#include "lib/base/macros.h"
#include "nas/pco.h"
#include "tests/unit/gateway/support.h"

static struct pco_settings everything(void)
{
    return (struct pco_settings){
        .dns_ipv4 = {ip("192.0.2.53"), ip("192.0.2.54")},
        .dns_ipv6 = {ip("2001:db8::53")},
        .pcscf_ipv4 = {ip("192.0.2.5")},
        .pcscf_ipv6 = {ip("2001:db8::5"), ip("2001:db8::6")},
        .ipv4_mtu = 1400,
        .non_ip_mtu = 1358,
        .ethernet_mtu = 1500,
        .unstructured_mtu = 1300,
        .apn_rate = {true, true, PCO_MINUTE, 70000},
        .apn_exception_rate = {true, false, PCO_HOUR, 5},
        .small_data_rate = {true, false, PCO_DAY, 100},
        .small_data_exception_rate = {true, false, PCO_WEEK, 6},
        .dns_security = {PCO_DNS_DTLS, 853, "dns.example", PCO_SPKI_PIN_SET, 2, {0xab, 0xcd}},
    };
}

static const struct {
    const char *request, *answer;
} exchanges[] = {
    {"", "80"},
    {"80 000d00 ff0002 0102 000d00", "80 000d04c0000235 000d04c0000236"},
    {"80 802110 01070010 810600000000 830600000000",
     "80 802110 03070010 8106c0000235 8306c0000236"},
    {"80 80211c 0101001c 030600000000 8106c0000235 820600000000 830600000000",
     "80 80210a 0301000a 8306c0000236 80210a 0201000a 8106c0000235 80210a 0401000a 820600000000"},
    {"80 c02306 01090006 0000", "80 c02305 02090005 00"},
    {"80 c22306 01030006 01aa c22306 02030006 01bb", "80 c22304 03030004"},
    {"80 000500 000200 001100 000a00", "80 00050102 000200 001100"},
    {"80 001000 001500 002000 002100", "80 0010020578 001502054e 00200205dc 0021020514"},
    {"80 001600", "80 001604 09011170 002504 03000064"},
    {"80 001900", "80 001903 020005 002603 040006"},
    {"80 003100",
     "80 00310002 0001 00310003 010355 0031000d 0203646e73076578616d706c65 00310003 03abcd"},
    {"80 00410002 0000 000c00 001005", "80 000c04c0000205"},
};

TEST_ROWS(what_is_asked_is_answered_in_its_form, COUNT_OF(exchanges))
{
    struct pco_settings settings = everything();
    struct writer *answer = fresh();
    ck_assert(pco_answer(hex(exchanges[_i].request), &settings, true, answer));
    assert_octets(written(answer), exchanges[_i].answer);
}

TEST(what_is_not_set_is_not_sent)
{
    struct writer *answer = fresh();
    ck_assert(pco_answer(hex("80 000d00 001000 001600 003100 80210a 0100000a 810600000000"),
                         &(struct pco_settings){.unasked = true}, false, answer));
    assert_octets(written(answer), "80 80210a 0400000a 810600000000");
}

static struct bytes unasked(struct pco_settings settings, bool extended)
{
    struct writer *answer = fresh();
    settings.unasked = true;
    ck_assert(pco_answer((struct bytes){0}, &settings, extended, answer));
    return written(answer);
}

TEST(a_ue_that_asks_for_everything_learns_everything)
{
    struct pco_settings offered = everything(), learnt = {0};
    struct writer *request = fresh(), *answer = fresh();
    ck_assert(pco_request(&(struct pco_requests){.wanted = ~0U}, request));
    ck_assert(pco_asks_for_dhcpv4(written(request)) && !pco_asks_for_dhcpv4(hex("80 000a00")));
    ck_assert(pco_answer(written(request), &offered, true, answer));
    ck_assert(pco_read(written(answer), &learnt));
    assert_octets(unasked(learnt, true), hex_of(unasked(offered, true)));

    ck_assert(pco_read(hex("80 001604 02000003 000d04 01010101"), &learnt));
    ck_assert(learnt.apn_rate.messages == 3 && !learnt.apn_rate.exception_reports);
    ck_assert_uint_eq(learnt.small_data_rate.messages, 100);
    ck_assert_str_eq(ip_text(learnt.dns_ipv4[0]), "1.1.1.1");
    ck_assert_str_eq(ip_text(learnt.dns_ipv4[1]), "none");
    ck_assert(!pco_read(hex("80 001002 0500 000d04 01"), &learnt));
    ck_assert_uint_eq(learnt.ipv4_mtu, 1280);
}

TEST(the_plain_ie_leaves_out_whole_containers)
{
    struct pco_settings settings = everything(), learnt = {0};
    settings.dns_security.credential_size = sizeof settings.dns_security.credential;
    ck_assert_uint_gt(unasked(settings, true).size, PCO_MAX);
    ck_assert_uint_le(unasked(settings, false).size, PCO_MAX);
    ck_assert(pco_read(unasked(settings, false), &learnt));
    ck_assert(learnt.dns_security.port == 853 && learnt.dns_security.credential_size == 0);
}

#define CHALLENGE "c22316 01010016 10 000102030405060708090a0b0c0d0e0f 75"

static const struct {
    const char *request, *answer;
    bool admitted;
} logins[] = {
    {"80 c02309 01010009 0175 027077 001000", "80 c02305 0201000500 0010020578", true},
    {"80 c02309 01010009 0175 027078 001000", "80 c02305 0301000500", false},
    {"80 c02309 01010009 0176 027077", "80 c02305 0301000500", false},
    {"80" CHALLENGE "c22316 02010016 10 0561a2c95c3a5128b04a36c0adc33486 75", "80 c22304 03010004",
     true},
    {"80" CHALLENGE "c22316 02010016 10 0561a2c95c3a5128b04a36c0adc33486 76", "80 c22304 04010004",
     false},
    {"80" CHALLENGE "c22316 02020016 10 0561a2c95c3a5128b04a36c0adc33486 75", "80 c22304 04020004",
     false},
    {"80 c22316 02010016 10 0561a2c95c3a5128b04a36c0adc33486 75", "80 c22304 04010004", false},
    {"80 001000", "80", false},
};

TEST_ROWS(credentials_are_checked_where_the_apn_has_some, COUNT_OF(logins))
{
    struct pco_settings settings = {.user = "u", .password = "pw", .ipv4_mtu = 1400};
    struct writer *answer = fresh();
    ck_assert_int_eq(pco_answer(hex(logins[_i].request), &settings, false, answer),
                     logins[_i].admitted);
    assert_octets(written(answer), logins[_i].answer);
}

TEST_ROWS(a_ue_logs_in_by_pap_or_chap, 2)
{
    struct pco_requests requests = {_i ? PCO_REQUEST_CHAP : PCO_REQUEST_PAP, "u", "pw", {1, 2, 3}};
    struct writer *request = fresh();
    ck_assert(pco_request(&requests, request));
    ck_assert(pco_answer(written(request), &(struct pco_settings){.user = "u", .password = "pw"},
                         false, fresh()));
    ck_assert(!pco_answer(written(request), &(struct pco_settings){.user = "u", .password = "x"},
                          false, fresh()));
}

TEST(a_damaged_request_still_gets_a_sound_answer)
{
    struct pco_settings settings = everything(), learnt = {0};
    struct writer *out = fresh();
    ck_assert(pco_request(&(struct pco_requests){.wanted = ~0U}, out));
    struct bytes request = hex(hex_of(written(out))), whole = hex(hex_of(unasked(settings, true)));
    for (int i = 0; i < 20000; i++) {
        struct writer *answer = fresh();
        settings.user[0] = i & 1 ? 'u' : '\0';
        pco_answer(mutated(request), &settings, false, answer);
        if (answer->failed || answer->size > PCO_MAX || !pco_read(written(answer), &learnt))
            ck_abort_msg("answered %s", hex_of(written(answer)));
        pco_read(mutated(whole), &learnt);
    }
}
