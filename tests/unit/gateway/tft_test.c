#include "nas/tft.h"
#include "tests/unit/gateway/support.h"

TEST(reference_filters_are_those_of_the_conformance_suite)
{
    struct ip network = ip("192.168.0.1");
    struct writer *one = fresh(), *two = fresh(), *check = fresh(), *own = fresh();
    ck_assert(tft_reference(1, 6, &network, one) && tft_reference(2, 6, &network, two));
    assert_octets(written(one),
                  "22 10000e10c0a80001ffffffff5079b83011 21080e10c0a80001ffffffff50ee483011");
    assert_octets(written(two), "21 320f0910c0a80001ffffffff");
    ck_assert(tft_reference_modification(1, &network, check));
    ck_assert(tft_reference_modification(2, &network, own));
    assert_octets(written(check), "81300f0910c0a80001ffffffff");
    assert_octets(written(own), "81320f0910c0a80001ffffffff");
    ck_assert(!tft_reference(0, 6, &network, fresh()) && !tft_reference(5, 6, &network, fresh()));
}

TEST(reference_context_1_fits_every_bearer_of_a_pdn_at_once)
{
    struct ip network = ip("fd00::1");
    struct bytes others[15];
    for (uint8_t ebi = 1; ebi <= 15; ebi++) {
        struct writer *request = fresh(), *stored = fresh();
        struct tft_target target = {
            .is_new = true, .dedicated_filters = others, .dedicated_count = ebi - 1};
        ck_assert(tft_reference(1, ebi, &network, request));
        ck_assert_int_eq(tft_apply(&target, written(request), stored, NULL), TFT_OK);
        others[ebi - 1] = written(stored);
    }
}

/* Filters: direction and identifier, precedence, length, components. */
#define UDP_0 "30 01 02 3011"
#define TCP_1 "31 02 02 3006"
#define DOWN_2 "12 03 02 3001"

enum bearer { NEW, DEDICATED, DEFAULT };

static const struct {
    enum bearer bearer;
    enum tft_cause cause;
    const char *stored, *operation, *result;
} operations[] = {
    {NEW, 0, "", "22" UDP_0 DOWN_2, "22" UDP_0 DOWN_2},
    {NEW, 0, "", "31" UDP_0 "0204 00010002", "21" UDP_0},
    {NEW, 41, "", "61" UDP_0, ""},
    {NEW, 41, "", "40", ""},
    {NEW, 41, "", "00", ""},
    {NEW, 42, "", "", ""},
    {NEW, 42, "", "20", ""},
    {NEW, 42, "", "22" UDP_0, ""},
    {NEW, 42, "", "21" UDP_0 TCP_1, ""},
    {NEW, 42, "", "31" UDP_0 "0204 00", ""},
    {NEW, 44, "", "21" DOWN_2, ""},
    {NEW, 44, "", "21 30 01 05 51 0002 0001", ""},
    {NEW, 44, "", "21 30 01 05 3001 500050", ""},
    {NEW, 44, "", "21 30 01 08 6000000001 500050", ""},
    {NEW, 44, "", "21 30 01 07 6000000001 3011", ""},
    {NEW, 44, "", "21 30 01 0d 10 0a000001ffffffff 80000001", ""},
    {NEW, 44, "", "21 30 01 05 870806 3011", ""},
    {NEW, 45, "", "22" UDP_0 "30 02 02 3006", ""},
    {NEW, 45, "", "22" UDP_0 "31 01 02 3006", ""},
    {NEW, 45, "", "21 30 01 02 3111", ""},
    {NEW, 45, "", "21 30 01 02 5000", ""},
    {NEW, 45, "", "21 30 01 00", ""},
    {NEW, 45, "", "21 30 01 08 500050 5100010002", ""},
    {NEW, 45, "", "21 30 01 12 21 20010db8000000000000000000000000 81", ""},
    {DEDICATED, 0, "21" UDP_0, "21" TCP_1, "21" TCP_1},
    {DEDICATED, 0, "21" UDP_0, "61" TCP_1, "22" UDP_0 TCP_1},
    {DEDICATED, 0, "21" UDP_0, "81" TCP_1, "22" UDP_0 TCP_1},
    {DEDICATED, 0, "21" UDP_0, "81 30 01 02 3084", "21 30 01 02 3084"},
    {DEDICATED, 0, "21" UDP_0, "61 30 09 02 3084", "21 30 09 02 3084"},
    {DEDICATED, 0, "22" UDP_0 TCP_1, "a2 00 07", "21" TCP_1},
    {DEDICATED, 0, "21" UDP_0, "d0 030100", "21" UDP_0},
    {DEDICATED, 0, "21" UDP_0, "00", "21" UDP_0},
    {DEDICATED, 41, "21" UDP_0, "40", ""},
    {DEDICATED, 41, "21" UDP_0, "a1 00", ""},
    {DEDICATED, 42, "21" UDP_0, "a0", ""},
    {DEDICATED, 42, "21" UDP_0, "41" UDP_0, ""},
    {DEDICATED, 42, "21" UDP_0, "c1" UDP_0, ""},
    {DEDICATED, 42, "21" UDP_0, "e0", ""},
    {DEDICATED, 44, "22" UDP_0 DOWN_2, "a1 00", ""},
    {DEDICATED, 45, "21" UDP_0, "61 31 01 02 3006", ""},
    {DEFAULT, 0, "", "61" DOWN_2, "21" DOWN_2},
    {DEFAULT, 0, "", "a1 00", ""},
    {DEFAULT, 0, "21" UDP_0, "a1 00", ""},
    {DEFAULT, 0, "21" UDP_0, "40", ""},
};

TEST_ROWS(operations_have_the_outcomes_of_24301, COUNT_OF(operations))
{
    struct tft_target target = {.is_new = operations[_i].bearer == NEW,
                                .is_default = operations[_i].bearer == DEFAULT,
                                .filters = hex(operations[_i].stored)};
    struct writer *result = fresh();
    struct error why = {0};
    ck_assert_int_eq(tft_apply(&target, hex(operations[_i].operation), result, &why),
                     operations[_i].cause);
    assert_octets(written(result), operations[_i].result);
    ck_assert_int_eq(why.text[0] != 0, operations[_i].cause != TFT_OK);
}

TEST(a_precedence_may_be_taken_only_from_a_dedicated_bearer)
{
    struct bytes other = hex("22" UDP_0 TCP_1), request = hex("21 35 02 02 3084");
    struct tft_target target = {.is_new = true, .dedicated_filters = &other, .dedicated_count = 1};
    ck_assert_int_eq(tft_apply(&target, request, fresh(), NULL), 45);
    target.displaces = true;
    struct writer *stored = fresh(), *left = fresh();
    ck_assert_int_eq(tft_apply(&target, request, stored, NULL), TFT_OK);
    ck_assert_uint_eq(tft_remove_displaced(other, written(stored), left), 1 << 1);
    assert_octets(written(left), "21" UDP_0);
    target.default_filters = other;
    ck_assert_int_eq(tft_apply(&target, request, fresh(), NULL), 45);
}

TEST(stored_filters_outgrow_one_ie_up_to_fifteen)
{
    struct tft_target target = {.is_default = true};
    for (uint8_t id = 0; id < 16; id++) {
        struct tft add = {TFT_ADD_FILTERS, 1,
                          .filters = {{id, TFT_UPLINK, id, 1, {{TFT_REMOTE_IPV6, {0}}}}}};
        struct writer *request = fresh(), *stored = fresh();
        ck_assert(tft_encode(&add, request));
        ck_assert_int_eq(tft_apply(&target, written(request), stored, NULL), id < 15 ? 0 : 41);
        if (id < 15)
            target.filters = written(stored);
    }
    ck_assert_uint_eq(target.filters.size, 1 + 15 * 36);
}

#define FROM_V6 "20010db8000000000000000000000001"
#define TO_V6 "fd000000000000010000000000000002"
#define V4(fragment, protocol) "45b8 001c 0000" fragment "40" protocol "0000 c0000201 0a400002"
#define V6(next) "6b812345 0020" next "40" FROM_V6 TO_V6
#define PORTS "13c4 03e8 0008 0000"
#define MACS "020000000001 020000000002"

/* Downlink packets: from port 5060 of the remote end to port 1000 of the UE. */
static const struct {
    const char *packet, *fits, *misses;
    bool is_frame;
} matches[] = {
    {V4("0000", "11") PORTS, "10 c0000200ffffff00", "10 0a400002ffffffff", false},
    {V4("0000", "11") PORTS, "11 0a000002ff00ffff", "11 c0000201ffffffff", false},
    {V4("0000", "11") PORTS, "3011 5013c4 4003e8", "3011 5003e8", false},
    {V4("0000", "06") PORTS, "41 03e8 03e8 51 0001 13c4", "41 03e9 ffff", false},
    {V4("0000", "11") PORTS, "70 bbfc", "70 bbff", false},
    {V4("0000", "11") PORTS, "3011", "870800", false},
    {V4("2000", "11") PORTS, "5013c4", "80000000", false},
    {V4("0001", "11") PORTS, "3011", "5013c4", false},
    {V4("0000", "01") PORTS, "3001", "5013c4", false},
    {V4("0000", "32") "00000101 00000001", "6000000101", "6000000001", false},
    {V4("0000", "33") "11040000 00000101", "6000000101", "6011040000", false},
    {"46000020 00000000 40110000 c0000201 0a400002 01010101" PORTS, "5013c4", "500101", false},
    {V6("11") PORTS, "20" FROM_V6 "ffffffffffffffffffffffffffffffff", "10 0000000000000000", false},
    {V6("11") PORTS, "21 20010db9000000000000000000000000 1f",
     "21 20010db9000000000000000000000000 20", false},
    {V6("11") PORTS, "23" TO_V6 "80 80012345 70b8ff", "80012346", false},
    {V6("00") "3c00000000000000 2c01000000000000 0000000000000000 1100000100000001" PORTS,
     "3011 5013c4", "3000", false},
    {V6("2c") "1100000800000001" PORTS, "3011", "5013c4", false},
    {MACS "0806 0001", "81020000000001 82020000000002 870806", "81020000000002", true},
    {MACS "88a8 a064 8100 50c8 0800" V4("0000", "11") PORTS,
     "840064 8300c8 860a 8505 870800 5013c4", "830064", true},
    {MACS "8100 50c8 0806", "8300c8", "8400c8", true},
};

static struct bytes stored_filter(uint8_t direction, const char *components)
{
    struct writer *out = fresh();
    write_u32(out, 0x21000700 | direction << 20 | hex(components).size);
    write_bytes(out, hex(components));
    return written(out);
}

static struct tft_flow flow_of(struct bytes octets, bool is_frame)
{
    return is_frame ? tft_flow_of_ethernet(octets) : tft_flow_of_ip(octets);
}

TEST_ROWS(each_component_is_matched, COUNT_OF(matches))
{
    struct tft_flow flow = flow_of(hex(matches[_i].packet), matches[_i].is_frame);
    ck_assert_uint_eq(tft_match(stored_filter(TFT_DOWNLINK, matches[_i].fits), &flow, DOWNLINK), 7);
    ck_assert_uint_eq(tft_match(stored_filter(TFT_UPLINK, matches[_i].fits), &flow, DOWNLINK),
                      TFT_NO_MATCH);
    ck_assert_uint_eq(tft_match(stored_filter(TFT_DOWNLINK, matches[_i].misses), &flow, DOWNLINK),
                      TFT_NO_MATCH);
}

TEST(uplink_turns_the_ends_round_and_the_lowest_precedence_wins)
{
    struct bytes filters = hex("23 30 09 02 3011 21 04 0c 10c0000201ffffffff 5013c4 12 01 02 3011");
    struct tft_flow to = tft_flow_of_ip(udp_packet("10.64.0.2", 1000, "192.0.2.1", 5060));
    struct tft_flow back = tft_flow_of_ip(udp_packet("192.0.2.1", 5060, "10.64.0.2", 1000));
    ck_assert_uint_eq(tft_match(filters, &to, UPLINK), 4);
    ck_assert_uint_eq(tft_match(filters, &back, UPLINK), 9);
    ck_assert_uint_eq(tft_match(filters, &back, DOWNLINK), 1);
    ck_assert_uint_eq(tft_match((struct bytes){0}, &back, DOWNLINK), TFT_NO_MATCH);
}

TEST(damaged_packets_and_filters_match_properly_or_not_at_all)
{
    for (size_t row = 0; row < COUNT_OF(matches); row++) {
        struct bytes packet = hex(matches[row].packet);
        struct bytes filters = stored_filter(TFT_BIDIRECTIONAL, matches[row].fits);
        struct tft_flow whole = flow_of(packet, matches[row].is_frame);
        for (int i = 0; i < 2000; i++) {
            struct tft_flow flow = flow_of(mutated(packet), matches[row].is_frame);
            unsigned precedence = tft_match(filters, &flow, i & 1);
            if ((precedence != 7 && precedence != TFT_NO_MATCH) ||
                tft_match(mutated(filters), &whole, i & 1) > TFT_NO_MATCH)
                ck_abort_msg("row %zu, turn %d", row, i);
        }
    }
}

TEST(whatever_is_stored_after_a_damaged_operation_is_a_valid_tft)
{
    size_t accepted = 0;
    for (size_t row = 0; row < COUNT_OF(operations); row++) {
        struct tft_target target = {.filters = hex("22" UDP_0 TCP_1)}, as_new = {.is_new = true};
        struct bytes operation = hex(operations[row].operation);
        for (int i = 0; operation.size && i < 1000; i++) {
            struct writer *stored = fresh();
            if (tft_apply(&target, mutated(operation), stored, NULL) != TFT_OK)
                continue;
            accepted++;
            if (tft_apply(&as_new, written(stored), fresh(), NULL) != TFT_OK)
                ck_abort_msg("stored %s", hex_of(written(stored)));
        }
    }
    ck_assert_uint_gt(accepted, 1000);
}
