/* From an MSISDN to its IMSI and back, where entries overlap. */
#include "hss/subscribers.h"
#include "tests/unit/unit.h"

static const imsi_t first = UINT64_C(15) << 56 | 999990000000000;

static msisdn_t number(const char *text)
{
    msisdn_t msisdn = 0;
    ck_assert(!text || msisdn_parse(text, &msisdn));
    return msisdn;
}

static struct subscriber *put(struct hss *hss, imsi_t imsi, uint64_t count, const char *msisdn)
{
    return subscribers_put(hss, &(struct subscriber){imsi, count, .msisdn = number(msisdn)}, NULL);
}

TEST(a_number_leads_to_the_imsi_that_has_it_now)
{
    static struct hss hss;
    hss_init(&hss, NULL);
    struct subscriber *range = put(&hss, first, 100, "+15550100");
    ck_assert_uint_eq(hss_msisdn(&hss, first + 99), number("+15550199"));
    ck_assert_uint_eq(hss_imsi_of_msisdn(&hss, number("15550107")), first + 7);
    ck_assert_uint_eq(hss_imsi_of_msisdn(&hss, number("015550107")), 0);
    ck_assert_uint_eq(hss_imsi_of_msisdn(&hss, number("+15550200")), 0);

    ck_assert(put(&hss, first + 7, 1, "42") && put(&hss, first + 8, 1, NULL));
    ck_assert_uint_eq(hss_imsi_of_msisdn(&hss, number("+42")), first + 7);
    ck_assert_uint_eq(hss_imsi_of_msisdn(&hss, number("+15550107")), 0);
    ck_assert_uint_eq(hss_imsi_of_msisdn(&hss, number("+15550108")), 0);

    ck_assert(put(&hss, first + 7, 1, "+15550107"));
    subscribers_remove(&hss, range);
    ck_assert_uint_eq(hss_imsi_of_msisdn(&hss, number("42")), 0);
    ck_assert_uint_eq(hss_imsi_of_msisdn(&hss, number("+15550107")), first + 7);
    ck_assert_uint_eq(hss_imsi_of_msisdn(&hss, number("+15550109")), 0);
    hss_destroy(&hss);
}
