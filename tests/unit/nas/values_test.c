#include "nas/capability.h"
#include "nas/gprs_timer.h"
#include "tests/unit/nas/samples.h"

TEST(timers_round_up)
{
    ck_assert_uint_eq(gprs_timer_encode(MINUTES(54)), 0x49);
    ck_assert_uint_eq(gprs_timer_encode(SECONDS(3)), 0x02);
    ck_assert_uint_eq(gprs_timer_encode(SECONDS(60)), 0x21);
    ck_assert_uint_eq(gprs_timer_encode(SECONDS(63)), 0x22);
    ck_assert_uint_eq(gprs_timer_encode(HOURS(9)), 0x5f);
    ck_assert_uint_eq(gprs_timer3_encode(SECONDS(63)), 0x83);
    ck_assert_uint_eq(gprs_timer3_encode(HOURS(640)), 0x5f);
    ck_assert_uint_eq(t3412_extended_encode(HOURS(640)), 0xc2);
    ck_assert_int_eq(gprs_timer3_decode(0xc2), HOURS(2));
    ck_assert_int_eq(gprs_timer_decode(0x65), MINUTES(5));
    ck_assert_int_eq(gprs_timer_decode(0xff), NEVER);
    for (unsigned octet = 0; octet < 256; octet++) {
        usec duration = t3412_extended_decode(octet);
        ck_assert_int_eq(t3412_extended_decode(t3412_extended_encode(duration)), duration);
    }
}

static const struct {
    const char *ue_network, *ms_network, *replayed;
} capabilities[] = {
    {"e060", "", "e060"},
    {"f0f0 0000 10 a4", "", "f0f0"},
    {"f070 0080", "", "f070"},
    {"f070 c0c0 19", "", "f070 c040"},
    {"f070 c040", "e5e034", "f070 c040 70"},
    {"f071", "6561", "f071 0000 30"},
    {"f070 c040", "6581", "f070 c040"},
};

TEST_ROWS(replayed_security_capability, COUNT_OF(capabilities))
{
    uint8_t storage[UE_SECURITY_CAPABILITY_MAX];
    assert_octets(ue_security_capability(hex(capabilities[_i].ue_network),
                                         hex(capabilities[_i].ms_network), storage),
                  capabilities[_i].replayed);
}

TEST(capability_bits)
{
    uint8_t buffer[UE_CAPABILITY_MAX];
    struct writer out = WRITER_ON(buffer);
    ue_capability_set(&out, UE_CAP_DCNR);
    ue_capability_set(&out, UE_CAP_CP_CIOT);
    ue_capability_set(&out, UE_CAP_EIA0 + 2);
    assert_octets(written(&out), "00 20 00 00 00 04 10");
    ck_assert(ue_supports_eia(written(&out), 2) && !ue_supports_eea(written(&out), 2));
    ck_assert(ue_capability_has(written(&out), UE_CAP_DCNR));
    ck_assert(!ue_capability_has(written(&out), UE_CAP_RACS));
}

TEST(a_three_digit_mnc_has_the_nas_order)
{
    uint8_t octets[3];
    struct plmn plmn;
    nas_plmn_encode((struct plmn){310, 410, 3}, octets);
    assert_octets(BYTES_OF(octets), "13 00 14");
    ck_assert(nas_plmn_decode(octets, &plmn) && plmn_equal(plmn, (struct plmn){310, 410, 3}));
}

TEST(causes_have_names_both_ways)
{
    ck_assert_str_eq(esm_cause_name(ESM_CAUSE_INSUFFICIENT_RESOURCES), "insufficient-resources");
    ck_assert_str_eq(emm_cause_name(1), "unknown");
    ck_assert_int_eq(choice_named(emm_cause_names, "no-suitable-cells-in-tracking-area")->value,
                     15);
    ck_assert(!choice_named(esm_cause_names, "congestion"));
}

TEST(edrx_depends_on_the_mode)
{
    struct nas_edrx edrx = {.paging_time_window = 1, .cycle = 4};
    ck_assert_int_eq(nas_edrx_cycle(edrx, false), MILLISECONDS(61440));
    ck_assert_int_eq(nas_edrx_cycle(edrx, true), MILLISECONDS(20480));
    ck_assert_int_eq(nas_edrx_window(edrx, true), MILLISECONDS(5120));
}
