#include <stdlib.h>

#include "nas/message.h"
#include "rest/nas_patch.h"
#include "tests/unit/rest/rig.h"

static const struct {
    const char *method, *target, *body;
    unsigned status;
} calls[] = {
    {"HEAD", "/healthz", NULL, 200},
    {"GET", "/v1/ues/?&limit=%31&", " \n", 200},
    {"GET", "/v1/ues/00101000000000%31", NULL, 404},
    {"GET", "/v1/ues//bearers", NULL, 404},
    {"GET", "", NULL, 404},
    {"GET", "/\xff", NULL, 404},
    {"GET", "/v1/ues/1", NULL, 400},
    {"GET", "/v1/ues?limit=%", NULL, 400},
    {"GET", "/v1/ues?limit=%00", NULL, 400},
    {"GET", "/v1/ues?imsi=%ff", NULL, 400},
    {"GET", "/v1/ues?%ff", NULL, 400},
    {"GET", "/v1/ues?cursor=9223372036854775807", NULL, 200},
    {"GET", "/v1/ues?cursor=-1", NULL, 400},
    {"GET", "/v1/status", "{'a': 1}", 400},
    {"PATCH", "/v1/config", "\xef\xbb\xbf{}", 200},
    {"PATCH", "/v1/config", "{'name': '[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[\\\\'}", 200},
    {"PATCH", "/v1/config", "{'name': 'a\\u0000'}", 400},
    {"PATCH", "/v1/config", "null", 400},
    {"PUT", "/v1/config", NULL, 405},
};

TEST_ROWS(odd_requests, COUNT_OF(calls))
{
    struct rig rig;
    rig_open(&rig);
    rig_call(&rig, calls[_i].method, calls[_i].target, calls[_i].body, calls[_i].status);
    rig_close(&rig);
}

static bool is_last(const void *object, const void *last)
{
    return object == last;
}

static json_t *show_nothing(const void *object UNUSED, const void *context UNUSED)
{
    return json_null();
}

TEST(a_page_looks_at_a_bounded_number_of_objects)
{
    struct pool pool;
    struct listing listing = {&pool, is_last, show_nothing, NULL};
    pool_init(&pool, sizeof(uint64_t));
    for (size_t i = 0; i <= SCAN_MAX; i++)
        listing.context = pool_take(&pool);
    const char *const pages[] = {"{'items': [], 'next': '20000'}",
                                 "{'items': [null], 'next': null}"};
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        struct request request = {.limit = PAGE_DEFAULT, .cursor = i * SCAN_MAX};
        reply_listing(&request, &listing);
        struct bytes body = request.reply.body;
        assert_has(json_loadb((const char *)body.data, body.size, 0, NULL), pages[i]);
        free((void *)body.data);
    }
    pool_destroy(&pool);
}

/* Were a mandatory IE missing from the stand-in message, its error would hide the patch's. */
TEST(a_patch_is_checked_against_any_message)
{
    json_t *unknown = json_of("{'no_such_ie': {'a': 1}}"),
           *harmless = json_of("{'unknown_ies': null}");
    for (unsigned type = NAS_UNKNOWN + 1; type < NAS_TYPES; type++) {
        const char *name = nas_type_name(type);
        enum direction way = nas_type_goes(type, UPLINK) ? UPLINK : DOWNLINK;
        struct error error = {0};
        ck_assert_msg(nas_patch_check(harmless, name, way, &error), "%s: %s", name, error.text);
        ck_assert_msg(!nas_patch_check(unknown, name, way, &error), "%s", name);
        ck_assert_str_eq(error.pointer, "/no_such_ie");
    }
    json_decref(unknown);
    json_decref(harmless);
}

static const struct {
    const char *message, *patch, *pointer;
} patches[] = {
    {"attach-accept", "{'t3412': '1m'}", NULL},
    {"attach-accept", "{'esm': {'apn': 'other'}}", NULL},
    {"attach-accept", "{'t3412': 'soon'}", "/t3412"},
    {"attach-accept", "{'t3402': 'soon'}", "/t3402"},
    {"attach-accept", "{'t3412': null}", "/t3412"},
    {"activate-dedicated-eps-bearer-context-request", "{'qos': {'mbr_dl': '1 Gbps'}}", NULL},
    {"activate-dedicated-eps-bearer-context-request", "{'linked_ebi': 99}", "/linked_ebi"},
    {"identity-request", "{'message': 'no-such'}", "/message"},
};

TEST_ROWS(a_patch_is_refused_only_for_what_it_decides_itself, COUNT_OF(patches))
{
    struct error error = {0};
    json_t *patch = json_of(patches[_i].patch);
    bool taken = nas_patch_check(patch, patches[_i].message, DOWNLINK, &error);
    json_decref(patch);
    ck_assert_msg(taken == !patches[_i].pointer, "%s: %s", error.pointer, error.text);
    if (!taken)
        ck_assert_str_eq(error.pointer, patches[_i].pointer);
}
