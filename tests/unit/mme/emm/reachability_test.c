/* TS 24.301 5.3.5, 5.3.11 and 5.3.12 */
#include "tests/unit/mme/emm/checks.h"

static void assert_becomes(struct phone *phone, usec after, enum reachability next)
{
    advance(after - SECONDS(1));
    ck_assert_int_ne(context_of(phone)->reachability, next);
    advance(SECONDS(1));
    ck_assert_int_eq(context_of(phone)->reachability, next);
}

TEST(a_silent_ue_becomes_unreachable_then_detached_then_forgotten)
{
    struct phone *phone = idle_phone();
    struct error error;
    assert_becomes(phone, MINUTES(58), UNREACHABLE);
    ck_assert_ptr_null(mme_page(context_of(phone), &(struct page_request){0}, &error));
    advance(MINUTES(58) - SECONDS(1));
    assert_state(phone, EMM_REGISTERED);
    advance(SECONDS(1));
    assert_state(phone, EMM_DEREGISTERED);
    expect_silence(phone->cell);
    request_update(phone, UPDATE_TYPE_PERIODIC);
    expect_reject(phone, NAS_TAU_REJECT, 10);
    advance(HOURS(1));
    ck_assert_uint_eq(the_mme()->ues.count, 0);
}

TEST(any_contact_starts_the_wait_again_and_a_forged_one_does_not)
{
    struct phone *phone = idle_phone();
    advance(MINUTES(100));
    request_update(phone, UPDATE_TYPE_PERIODIC);
    complete_update(phone);
    expect_release(phone);
    advance(MINUTES(50));
    phone->security.knas_int[0] ^= 1;
    send_service_request(phone);
    expect_reject(phone, NAS_SERVICE_REJECT, 9);
    assert_becomes(phone, MINUTES(8), UNREACHABLE);
}

TEST(without_periodic_updates_nobody_is_detached)
{
    SET(timers[T3412], NEVER);
    struct phone *phone = fresh_phone();
    ck_assert_uint_eq(attach(phone, NULL)->attach_accept.t3412, 0xe0);
    go_idle(phone);
    advance(HOURS(1000));
    ck_assert_int_eq(context_of(phone)->reachability, REACHABLE);
    assert_state(phone, EMM_REGISTERED);
}

/* An active time of 20 s, updates every 10 h, and an eDRX cycle of 81.92 s. */
static const struct nas_attach_accept *attach_to_save_power(struct phone *phone)
{
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.t3324 = NAS_OCTET(0x0a);
    request.attach_request.t3412_extended = NAS_OCTET(0x2a);
    request.attach_request.edrx = &(struct nas_edrx){1, 5};
    const struct nas_attach_accept *accept = &attach(phone, &request)->attach_accept;
    go_idle(phone);
    return accept;
}

TEST(power_saving_begins_after_the_active_time_and_lasts_for_the_extended_period)
{
    struct phone *phone = fresh_phone();
    const struct nas_attach_accept *accept = attach_to_save_power(phone);
    ck_assert_int_eq(gprs_timer_decode(*accept->t3324), SECONDS(20));
    ck_assert_int_eq(t3412_extended_decode(*accept->t3412_extended), HOURS(10));
    assert_becomes(phone, SECONDS(20), POWER_SAVING);
    assert_becomes(phone, HOURS(10) + MINUTES(4) - SECONDS(20), UNREACHABLE);
}

TEST(a_deactivated_periodic_timer_goes_in_the_ordinary_ie)
{
    SET(iot.t3412_extended, NEVER);
    const struct nas_attach_accept *accept = attach_to_save_power(fresh_phone());
    ck_assert(!accept->t3412_extended && gprs_timer_decode(accept->t3412) == NEVER);
}

TEST(a_request_for_a_deactivated_extended_timer_is_no_request)
{
    struct phone *phone = fresh_phone();
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.t3412_extended = NAS_OCTET(GPRS_TIMER_DEACTIVATED);
    ck_assert_ptr_null(attach(phone, &request)->attach_accept.t3412_extended);
    ck_assert_int_eq(context_of(phone)->t3412, MINUTES(54));
}

TEST(the_network_may_give_values_of_its_own)
{
    SET(iot.t3324, MINUTES(2));
    SET(iot.t3412_extended, HOURS(3));
    SET(iot.edrx_cycle, 2);
    SET(iot.paging_time_window, 3);
    const struct nas_attach_accept *accept = attach_to_save_power(fresh_phone());
    ck_assert_int_eq(gprs_timer_decode(*accept->t3324), MINUTES(2));
    ck_assert_int_eq(t3412_extended_decode(*accept->t3412_extended), HOURS(3));
    ck_assert(accept->edrx->cycle == 2 && accept->edrx->paging_time_window == 3);
}

TEST(an_update_that_does_not_ask_again_ends_psm_and_edrx)
{
    struct phone *phone = fresh_phone();
    attach_to_save_power(phone);
    request_update(phone, UPDATE_TYPE_TA);
    const struct nas_tau_accept *accept = complete_update(phone);
    ck_assert(!accept->t3324 && !accept->t3412_extended && !accept->edrx);
    expect_release(phone);
    ck_assert(!context_of(phone)->has_edrx);
    assert_becomes(phone, MINUTES(58), UNREACHABLE);
}
