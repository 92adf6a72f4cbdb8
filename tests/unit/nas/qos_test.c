#include "nas/qos.h"

#include "tests/unit/nas/samples.h"

struct example {
    uint64_t kbps;
    const char *ies;
};

static const struct example qos_examples[] = {
    {1, "5b 05 01 01010101"},
    {63, "5b 05 01 3f3f3f3f"},
    {64, "5b 05 01 40404040"},
    {568, "5b 05 01 7f7f7f7f"},
    {576, "5b 05 01 80808080"},
    {8640, "5b 05 01 fefefefe"},
    {8700, "5b 09 01 fefefefe 01010101"},
    {16000, "5b 09 01 fefefefe 4a4a4a4a"},
    {17000, "5b 09 01 fefefefe 4b4b4b4b"},
    {128000, "5b 09 01 fefefefe babababa"},
    {130000, "5b 09 01 fefefefe bbbbbbbb"},
    {256000, "5b 09 01 fefefefe fafafafa"},
    {260000, "5b 0d 01 fefefefe fafafafa 01010101"},
    {500000, "5b 0d 01 fefefefe fafafafa 3d3d3d3d"},
    {510000, "5b 0d 01 fefefefe fafafafa 3e3e3e3e"},
    {1500000, "5b 0d 01 fefefefe fafafafa a1a1a1a1"},
    {1600000, "5b 0d 01 fefefefe fafafafa a2a2a2a2"},
    {10000000, "5b 0d 01 fefefefe fafafafa f6f6f6f6"},
    {10000200, "5b 0d 01 fefefefe fafafafa f6f6f6f6 5c 0a 01 c351 c351 01 c351 c351"},
};

static const struct example ambr_examples[] = {
    {8640, "5e 02 fefe"},
    {256000, "5e 04 fefe fafa"},
    {264640, "5e 06 fefe 0000 0101"},
    {512000, "5e 06 fefe fafa 0101"},
    {10000000, "5e 06 fefe 4a4a 2727"},
    {65280000, "5e 06 fefe fafa fefe"},
    {65284000, "5e 06 fefe fafa fefe 5f 06 03 3fc1 03 3fc1"},
};

static void assert_ies(struct nas_modify_bearer_request request, const char *ies)
{
    struct nas_message message = {NAS_MODIFY_BEARER_REQUEST, .modify_bearer_request = request};
    struct bytes octets = encoded(&message);
    assert_octets(((struct bytes){octets.data + 3, octets.size - 3}), ies);
    assert_octets(through_json(&message, DOWNLINK), hex_of(octets));
}

static void check_qos(struct eps_qos qos, const char *ies)
{
    struct coded_rates coded;
    struct eps_qos read;
    eps_qos_encode(&qos, QOS_SHORTEST, &coded);
    assert_ies((struct nas_modify_bearer_request){.qos = coded.ie, .extended_qos = coded.extended},
               ies);
    ck_assert(eps_qos_decode(coded.ie, coded.extended, &read));
    ck_assert(read.qci == qos.qci && read.mbr_ul == qos.mbr_ul && read.mbr_dl == qos.mbr_dl);
    ck_assert(read.gbr_ul == qos.gbr_ul && read.gbr_dl == qos.gbr_dl);
}

static void check_ambr(struct ambr ambr, const char *ies)
{
    struct coded_rates coded;
    struct ambr read;
    ambr_encode(&ambr, &coded);
    assert_ies((struct nas_modify_bearer_request){.apn_ambr = coded.ie,
                                                  .extended_apn_ambr = coded.extended},
               ies);
    ck_assert(ambr_decode(coded.ie, coded.extended, &read));
    ck_assert(read.dl == ambr.dl && read.ul == ambr.ul);
}

TEST_ROWS(eps_qos_at_each_boundary, COUNT_OF(qos_examples))
{
    uint64_t rate = qos_examples[_i].kbps * 1000;
    check_qos((struct eps_qos){1, rate, rate, rate, rate}, qos_examples[_i].ies);
}

TEST_ROWS(apn_ambr_at_each_boundary, COUNT_OF(ambr_examples))
{
    uint64_t rate = ambr_examples[_i].kbps * 1000;
    check_ambr((struct ambr){rate, rate}, ambr_examples[_i].ies);
}

TEST(directions_are_not_swapped)
{
    check_qos((struct eps_qos){1, 384000, 12000000000, 128000, 128000},
              "5b 0d 01 68fe4848 00fa0000 00f60000 5c 0a 07 0000 000c 07 0000 0000");
    check_ambr((struct ambr){128000000000, 100000000},
               "5e 06 fefe fa9e fe00 5f 06 07 0080 07 0000");
}

TEST(zero_rates_are_sent_only_for_gbr)
{
    check_qos((struct eps_qos){.qci = 9}, "5b 01 09");
    check_qos((struct eps_qos){.qci = 1}, "5b 05 01 ffffffff");
}

TEST(extended_rates_count_only_above_the_threshold)
{
    struct eps_qos qos;
    ck_assert(eps_qos_decode(hex("01 40404040"), hex("07 000a 000b 00 c351 c350"), &qos));
    ck_assert(qos.mbr_ul == 64000 && qos.mbr_dl == 11000000000);
    ck_assert(qos.gbr_ul == 10000200000 && qos.gbr_dl == 64000);
    struct ambr ambr;
    ck_assert(ambr_decode(hex("4040"), hex("03 3fc0 01 3fc1"), &ambr));
    ck_assert(ambr.dl == 64000 && ambr.ul == 65284000000);
    ck_assert(ambr_decode(hex("4040"), hex("ff ffff 15 0001"), &ambr));
    ck_assert(ambr.dl == UINT64_MAX && ambr.ul == 256000000000000000);
}

TEST(undefined_codes_and_lengths)
{
    struct eps_qos qos;
    struct ambr ambr;
    ck_assert(eps_qos_decode(hex("01 fefe00ff fffa0000 00ff0000"), (struct bytes){0}, &qos));
    ck_assert(qos.mbr_ul == 256000000 && qos.mbr_dl == EPS_QOS_MAX && !qos.gbr_ul && !qos.gbr_dl);
    ck_assert(!eps_qos_decode(hex("01 4040"), (struct bytes){0}, &qos));
    ck_assert(!eps_qos_decode((struct bytes){0}, (struct bytes){0}, &qos));
    ck_assert(!ambr_decode(hex("404040"), (struct bytes){0}, &ambr));
}

TEST(rounding_goes_up_and_only_once)
{
    unsigned short seed[3] = {1};
    for (int i = 0; i < 5000; i++) {
        uint64_t rate = ((uint64_t)nrand48(seed) << 31 | nrand48(seed)) >> i % 62;
        uint64_t max = rate + rate / 8 + 1000;
        uint64_t qos = eps_qos_round((struct eps_qos){1, .mbr_dl = rate}).mbr_dl;
        uint64_t ambr = ambr_round((struct ambr){.ul = rate}).ul;
        ck_assert(qos >= rate && qos <= max && ambr >= rate && ambr <= max);
        ck_assert_uint_eq(eps_qos_round((struct eps_qos){1, .mbr_dl = qos}).mbr_dl, qos);
        ck_assert_uint_eq(ambr_round((struct ambr){.ul = ambr}).ul, ambr);
    }
    ck_assert_uint_gt(ambr_round((struct ambr){.dl = UINT64_MAX}).dl, UINT64_MAX / 100 * 99);
}

TEST(qci_classes)
{
    ck_assert(qci_is_gbr(1) && qci_is_gbr(65) && qci_is_gbr(85) && !qci_is_gbr(5) &&
              !qci_is_gbr(69));
    ck_assert(qci_is_valid(10) && qci_is_valid(80) && qci_is_valid(128) && qci_is_valid(254));
    ck_assert(!qci_is_valid(0) && !qci_is_valid(11) && !qci_is_valid(68) && !qci_is_valid(255));
}
