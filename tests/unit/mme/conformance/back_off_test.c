/* TS 24.301 5.3.9 and 6.3.5: requests while T3346 or T3396 runs. */
#include "tests/unit/mme/esm/rig.h"

#define IMS "280403696d73"
#define ALLOCATION "0209d4 05 0621320f023011 0105"

static void refuse_once(const char *message, struct cause cause, usec back_off)
{
    add_rule((struct rule_request){.message = message,
                                   .times = 1,
                                   .action = RULE_REJECT,
                                   .cause = cause,
                                   .back_off = back_off});
}

/* An attached phone whose request has been refused with T3396. */
static struct phone *refused_phone(const char *request, usec back_off)
{
    struct phone *phone = usual_phone();
    refuse_once(nas_type_name(nas_peek_type(hex(request), UPLINK)), NO_CAUSE, back_off);
    say(phone, request);
    ck_assert_ptr_nonnull(next_s1ap(phone->cell));
    assert_no_finding();
    return phone;
}

static const struct {
    const char *refused, *next;
    bool violates;
} pairs[] = {
    {"0202d011" IMS, "0203d011" IMS, true},
    {"0202d011" IMS, "0203d011 280403494d53", true}, /* in capitals */
    {"0202d011" IMS, "0203d021", false},
    {"0202d011" IMS, ALLOCATION, false},
    {"0202d021", "0203d021", true},
    {"0202d021", ALLOCATION, true},
    {ALLOCATION, "0203d021", true},
    {"0202d021", "0203d021 280908696e7465726e6574", false}, /* the default APN, by name */
    {"0202d021", "0203d014", false},                        /* emergency */
    {"0202d021", "0203d016", false},                        /* its handover */
    {"0202d014", "0203d021", false},
    {"0202d021", "0203d6 05 0661320f023011", true},
    {"0202d021", "0203d6 05 02a100 5824", false}, /* a release of resources */
    {"0202d021", "0203d2 05", false},
    {"0202d021 c1", "0203d021 c1", true}, /* low priority */
    {"0202d021 c1", "0203d021 c0", false},
};

TEST_ROWS(t3396_holds_for_its_apn_and_has_exemptions, COUNT_OF(pairs))
{
    say(refused_phone(pairs[_i].refused, MINUTES(10)), pairs[_i].next);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "back-off-violated"), pairs[_i].violates);
}

TEST_ROWS(a_timer_may_be_a_tenth_short, 2)
{
    struct phone *phone = refused_phone("0202d011" IMS, MINUTES(10));
    advance(MINUTES(9) - SECONDS(_i));
    say(phone, "0203d011" IMS);
    ck_assert_str_eq(
        take_findings(),
        _i ? "pdn-connectivity-request: expected none while T3396 for the APN ims runs "
             "(10m), received one after 539s (TS 24.301 6.3.5)"
           : "");
}

TEST(an_apn_that_is_held_back_is_judged_when_it_comes)
{
    struct phone *phone = refused_phone("0202d011" IMS, NEVER);
    advance(HOURS(100));
    say(phone, "0203d011 d1");
    assert_no_finding();
    say(phone, "0203da" IMS);
    assert_finding("esm-information-response: expected none while T3396");
}

TEST(another_cause_starts_no_t3396)
{
    struct phone *phone = usual_phone();
    refuse_once("pdn-connectivity-request", esm_cause(ESM_CAUSE_MISSING_OR_UNKNOWN_APN), HOURS(1));
    say(phone, "0202d011" IMS);
    say(phone, "0203d011" IMS);
    assert_no_finding();
    ck_assert_ptr_null(context_of(phone)->judge);
}

TEST(a_reject_that_is_lost_starts_nothing)
{
    struct phone *phone = usual_phone();
    CONFIGURE(config.congestion.esm = CONGESTED_EVERYONE);
    add_rule((struct rule_request){
        .message = "pdn-connectivity-reject", .times = 1, .action = RULE_DROP});
    say(phone, "0202d011" IMS);
    say(phone, "0202d011" IMS);
    assert_no_finding();
    say(phone, "0203d011" IMS);
    assert_finding("T3396");
}

static void send_by_hand(struct phone *phone, const char *octets)
{
    mme_send_nas(context_of(phone), &(struct nas_request){hex(octets), .header = NOT_SET}, NULL);
}

static const struct {
    const char *octets;
    bool stops;
} from_the_network[] = {
    {"6200c5 05 0105 0621320f023011", true},
    {"5200c9", true},
    {"5200cd 27", true},        /* reactivation requested */
    {"5200cd 1a 370100", true}, /* T3396 of zero */
    {"074501", true},           /* re-attach required */
    {"5200cd 24", false},
    {"074503", false},
};

TEST_ROWS(the_network_stops_t3396, COUNT_OF(from_the_network))
{
    struct phone *phone = refused_phone("0202d021", MINUTES(10));
    send_by_hand(phone, from_the_network[_i].octets);
    say(phone, "0203d021");
    ck_assert_int_eq(events_named(EVENT_NOTICE, "back-off-violated"), !from_the_network[_i].stops);
}

TEST(bearers_of_another_apn_or_for_an_emergency_leave_t3396_running)
{
    struct phone *phone = refused_phone("0202d021", MINUTES(10));
    add_pdn(phone, "ims");
    add_emergency_pdn(phone);
    say(phone, "0203d021");
    assert_finding("T3396 for no APN");
}

TEST(a_deactivation_starts_t3396)
{
    struct phone *phone = usual_phone();
    add_pdn(phone, "ims");
    send_by_hand(phone, "6200cd 1a 370101");
    say(phone, "0203d021" IMS);
    assert_finding("T3396 for the APN ims runs (10m)");
}

TEST_ROWS(t3396_outlasts_a_detach_and_is_forgotten_at_switch_off, 2)
{
    struct phone *phone = refused_phone("0202d021", MINUTES(10));
    struct nas_message detach = detach_request(phone, _i);
    send_nas(phone, &detach);
    if (!_i)
        expect_nas(phone, NAS_DETACH_ACCEPT);
    expect_release(phone);
    phone->has_keys = false;
    attach(phone, NULL);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "back-off-violated"), !_i);
}

static struct phone *phone_with_t3346(void)
{
    struct phone *phone = usual_phone();
    go_idle(phone);
    refuse_once("service-request", NO_CAUSE, MINUTES(10));
    send_service_request(phone);
    expect_nas(phone, NAS_SERVICE_REJECT);
    expect_release(phone);
    return phone;
}

TEST_ROWS(t3346_forbids_all_requests_but_a_detach_and_an_emergency, 5)
{
    struct phone *phone = phone_with_t3346();
    struct nas_message requests[] = {tau_request(phone, UPDATE_TYPE_TA),
                                     attach_request(phone, NULL), attach_request(phone, NULL),
                                     detach_request(phone, false)};
    requests[2].attach_request.attach_type = ATTACH_TYPE_EMERGENCY;
    if (_i)
        send_nas(phone, &requests[_i - 1]);
    else
        send_service_request(phone);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "back-off-violated"), _i < 3);
}

TEST_ROWS(t3346_ends_by_itself_and_with_paging, 2)
{
    struct phone *phone = phone_with_t3346();
    if (_i)
        mme_page(context_of(phone), &(struct page_request){0}, NULL);
    else
        advance(MINUTES(9));
    send_service_request(phone);
    assert_no_finding();
}
