/* TS 24.301 6.3.8 and 6.3.9: uplink data against the rates that the UE was given. */
#include "tests/unit/mme/esm/rig.h"

#define PER_MINUTE(count, ...)                                                                     \
    ((struct pco_rate){true, .unit = PCO_MINUTE, .messages = count, __VA_ARGS__})

static void limit(struct pco_rate rate, struct pco_rate exception_rate)
{
    CONFIGURE(config.apns[0].pco.apn_rate = rate,
              config.apns[0].pco.apn_exception_rate = exception_rate,
              config.apns[0].pco.unasked = true);
}

/* Returns how many notices there have been so far. */
static int send_data(struct phone *phone, int count)
{
    while (count-- > 0) {
        if (context_of(phone)->control_plane)
            say(phone, "5200eb 0001aa");
        else
            send_uplink(phone, 5, udp_packet("10.64.0.2", "10.64.0.1", 7));
    }
    return events_named(EVENT_NOTICE, "rate-control-exceeded");
}

TEST_ROWS(one_message_too_many_is_reported_once_on_either_plane, 2)
{
    limit(PER_MINUTE(2), (struct pco_rate){0});
    struct phone *phone = _i ? phone_with(WITH_CONTROL_PLANE, true, NULL) : usual_phone();
    ck_assert_int_eq(send_data(phone, 2), 0);
    ck_assert_int_eq(send_data(phone, 1), 1);
    ck_assert_int_eq(send_data(phone, 9), 1);
    assert_finding("\"internet\": expected at most 2 messages in 1m");
}

/* Each fixed window is used in full, at its end and at its start in turn. */
TEST_ROWS(a_fixed_window_passes_whenever_it_begins, 12)
{
    limit(PER_MINUTE(3), (struct pco_rate){0});
    struct phone *phone = usual_phone();
    advance(SECONDS(11 * _i));
    for (int pair = 0; pair < 20; pair++) {
        advance(SECONDS(59));
        send_data(phone, 3);
        advance(SECONDS(1));
        ck_assert_int_eq(send_data(phone, 3), 0);
        advance(SECONDS(60));
    }
}

TEST(silence_saves_up_no_more_than_two_periods)
{
    limit(PER_MINUTE(3), (struct pco_rate){0});
    struct phone *phone = usual_phone();
    advance(MINUTES(30));
    ck_assert_int_eq(send_data(phone, 6), 0);
    ck_assert_int_eq(send_data(phone, 1), 1);
    advance(MINUTES(1));
    ck_assert_int_eq(send_data(phone, 3), 1);
}

TEST_ROWS(exception_reports_add_their_rate_where_they_are_allowed, 2)
{
    limit(PER_MINUTE(2, .exception_reports = _i), PER_MINUTE(1));
    struct phone *phone = usual_phone();
    ck_assert_int_eq(send_data(phone, 2 + _i), 0);
    ck_assert_int_eq(send_data(phone, 1), 1);
}

TEST(exception_reports_without_a_rate_cannot_be_judged)
{
    limit(PER_MINUTE(2, .exception_reports = true), (struct pco_rate){0});
    ck_assert_int_eq(send_data(usual_phone(), 20), 0);
}

TEST(a_new_rate_replaces_the_old_and_a_new_attach_ends_it)
{
    limit(PER_MINUTE(50), (struct pco_rate){0});
    struct phone *phone = usual_phone();
    limit(PER_MINUTE(1), (struct pco_rate){0});
    say(phone, "0202d021");
    pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    ck_assert_int_eq(send_data(phone, 2), 0);
    ck_assert_int_eq(send_data(phone, 1), 1);
    limit((struct pco_rate){0}, (struct pco_rate){0});
    while (next_s1ap(phone->cell))
        continue;
    go_idle(phone);
    attach(phone, NULL);
    advance(MINUTES(1));
    ck_assert_int_eq(send_data(phone, 9), 1);
}

TEST(serving_plmn_rate_control_counts_six_minutes)
{
    CONFIGURE(config.apns[0].serving_plmn_rate = 10);
    struct phone *phone = phone_with(WITH_CONTROL_PLANE, true, NULL);
    ck_assert_int_eq(send_data(phone, 10), 0);
    advance(MINUTES(5));
    ck_assert_int_eq(send_data(phone, 1), 1);
    assert_finding("at most 10 messages in 6m, received more (serving PLMN");
    advance(MINUTES(1));
    ck_assert_int_eq(send_data(phone, 10), 1);
}
