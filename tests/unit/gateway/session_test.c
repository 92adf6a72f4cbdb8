#include "gateway/address_map.h"
#include "tests/unit/gateway/support.h"

static enum session_refusal refusal_of(struct session_request request)
{
    enum session_refusal why;
    struct session *session = session_open(rig.gateway, &request, &why);
    ck_assert_int_eq(session != NULL, why == SESSION_OPENED);
    return why;
}

#define assert_next_ipv4(pool, address)                                                            \
    ck_assert_str_eq(ip_text(session_ipv4(open_session(pool, NULL))), address)

TEST(the_gateway_has_the_first_address_and_a_ue_the_lowest_free)
{
    rig_start();
    struct session *first = open_session("10.64.0.0/10", "fd00::/32");
    ck_assert_str_eq(ip_text(session_ipv4(first)), "10.64.0.2");
    ck_assert_str_eq(ip_text(session_ipv6(first)), "fd00:0:0:1::2");
    ck_assert_str_eq(ip_text(session_gateway_address(first, 4)), "10.64.0.1");
    ck_assert_str_eq(ip_text(session_gateway_address(first, 16)), "fd00::1");
    assert_next_ipv4("10.64.9.9/10", "10.64.0.3");
    struct prefix pool = prefix("10.64.0.0/10");
    ck_assert_uint_eq(gateway_pool_usage(rig.gateway, &pool).used, 2);
    ck_assert_uint_eq(gateway_pool_usage(rig.gateway, &pool).size, (1 << 22) - 3);

    uint32_t teid = tunnel_teid(first->tunnels);
    session_close(rig.gateway, first);
    ck_assert_uint_eq(gateway_pool_usage(rig.gateway, &pool).used, 1);
    assert_next_ipv4("10.64.0.0/10", "10.64.0.2");
    ck_assert_ptr_null(tunnel_find(rig.gateway, teid));
    rig_stop();
}

TEST(an_empty_pool_refuses_and_takes_nothing_from_the_other)
{
    rig_start();
    struct session_request request = {.ipv4_pool = prefix("10.0.0.0/29"),
                                      .ipv6_pool = prefix("fd00::/63")};
    ck_assert_int_eq(refusal_of(request), SESSION_OPENED);
    ck_assert_int_eq(refusal_of(request), SESSION_POOL_EMPTY);
    request.ipv6_pool = prefix(NULL);
    for (int i = 0; i < 4; i++)
        ck_assert_int_eq(refusal_of(request), SESSION_OPENED);
    ck_assert_int_eq(refusal_of(request), SESSION_POOL_EMPTY);
    ck_assert_uint_eq(gateway_counters(rig.gateway)->sessions, 5);
    ck_assert_int_eq(refusal_of((struct session_request){.ipv4_pool = prefix("10.1.0.0/31")}),
                     SESSION_POOL_EMPTY);
    ck_assert_int_eq(refusal_of((struct session_request){.ipv6_pool = prefix("fd01::/64")}),
                     SESSION_POOL_EMPTY);
    request.kind = SESSION_NON_IP;
    ck_assert_int_eq(refusal_of(request), SESSION_OPENED);
    rig_stop();
}

TEST(overlapping_pools_and_static_addresses_never_share_one)
{
    rig_start();
    struct ip reserved = ip("10.0.0.3");
    ck_assert(gateway_reserve(rig.gateway, &reserved) && gateway_reserve(rig.gateway, &reserved));
    assert_next_ipv4("10.0.0.0/24", "10.0.0.2");
    assert_next_ipv4("10.0.0.4/30", "10.0.0.6");
    assert_next_ipv4("10.0.0.0/8", "10.0.0.4");
    assert_next_ipv4("10.0.0.0/24", "10.0.0.7");

    struct session_request request = {.ipv4_pool = prefix("10.0.0.0/24"),
                                      .static_ipv4 = reserved,
                                      .static_ipv6 = ip("2001:db8:0:7::9")};
    struct session *fixed = session_open(rig.gateway, &request, NULL);
    ck_assert_str_eq(ip_text(session_ipv4(fixed)), "10.0.0.3");
    ck_assert_str_eq(ip_text(session_ipv6(fixed)), "2001:db8:0:7::9");
    ck_assert_int_eq(refusal_of(request), SESSION_ADDRESS_TAKEN);
    ck_assert_int_eq(refusal_of((struct session_request){.static_ipv4 = ip("10.0.0.1")}),
                     SESSION_ADDRESS_TAKEN);
    session_close(rig.gateway, fixed);
    gateway_unreserve(rig.gateway, &reserved);
    assert_next_ipv4("10.0.0.0/24", "10.0.0.8");
    gateway_unreserve(rig.gateway, &reserved);
    assert_next_ipv4("10.0.0.0/24", "10.0.0.3");
    rig_stop();
}

TEST(sessions_outlive_any_number_of_changes_of_configuration)
{
    rig_start();
    struct session *old = open_session("10.64.0.0/10", NULL);
    for (uint32_t i = 0; i < 200; i++) {
        struct session_request request = {.ipv4_pool = {ipv4_of(0xc6120000 + (i << 8)), 24}};
        session_close(rig.gateway, session_open(rig.gateway, &request, NULL));
    }
    ck_assert_str_eq(ip_text(session_gateway_address(old, 4)), "10.64.0.1");
    ck_assert_int_eq(refusal_of((struct session_request){.static_ipv4 = ip("198.18.0.1")}),
                     SESSION_OPENED);
    rig_stop();
}

/* The second row ends at the very last key. */
TEST_ROWS(the_address_map_agrees_with_an_array, 2)
{
    enum { KEYS = 9000 };
    bool used[KEYS] = {0};
    uint64_t base = _i ? UINT64_MAX - KEYS + 1 : 0x0a3fff00, found;
    struct address_map map;
    address_map_init(&map, _i ? 64 : 32);
    for (int turn = 0; turn < 40000; turn++) {
        uint32_t from = random_below(KEYS), lowest = from;
        if (random_below(10) < (turn < 30000 ? 1U : 9U)) {
            address_map_remove(&map, base + from);
            used[from] = false;
            continue;
        }
        while (lowest < KEYS && used[lowest])
            lowest++;
        bool any = address_map_lowest_free(&map, base + from, base + KEYS - 1, &found);
        if (any != (lowest < KEYS) || (any && found != base + lowest) ||
            !address_map_get(&map, base + from) != !used[from])
            ck_abort_msg("turn %d", turn);
        if (any)
            used[lowest] = address_map_set(&map, found, &map);
    }
    for (uint32_t key = 0; key < KEYS; key++)
        address_map_remove(&map, base + key);
    ck_assert_ptr_null(map.root);
}
