/* TS 24.301 5.5.1.2.3 and TS 33.401 15: attach for emergency bearer services. */
#include "tests/unit/mme/emm/checks.h"

static const char by_imei[] = "0741 76 08 3b35940096783391 02f070 0004 0201d014";

static void request_emergency(struct phone *phone)
{
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.attach_type = ATTACH_TYPE_EMERGENCY;
    send_nas(phone, &request);
}

static void fail_authentication(struct phone *phone)
{
    expect_nas(phone, NAS_AUTHENTICATION_REQUEST);
    send_nas_pdu(phone, hex("075c 14"));
}

static void complete_without_keys(struct phone *phone)
{
    pass_security_mode(phone);
    assert_octets(((struct bytes){phone->plain.data, 4}), "075d 00 00");
    const struct nas_message *accept = complete_attach(phone);
    ck_assert_str_eq(carried_by(accept)->activate_default_bearer_request.apn, "sos");
    assert_last(PROCEDURE_ATTACH, RESULT_SUCCESS);
}

TEST(a_ue_without_a_usim_gets_the_null_algorithms)
{
    struct phone *phone = fresh_phone();
    send_nas_pdu(phone, hex(by_imei));
    complete_without_keys(phone);
    go_idle(phone);
    reconnect(phone);
    request_update(phone, UPDATE_TYPE_PERIODIC);
    complete_update(phone);
    assert_last(PROCEDURE_TAU, RESULT_SUCCESS);
}

TEST_ROWS(the_configuration_may_refuse_it, 2)
{
    struct phone *phone = fresh_phone();
    SET(emergency, _i ? EMERGENCY_OFF : EMERGENCY_AUTHENTICATED);
    send_nas_pdu(phone, hex(by_imei));
    expect_reject(phone, NAS_ATTACH_REJECT, _i ? 15 : 5);
}

TEST(neither_congestion_nor_limits_nor_the_area_keep_it_out)
{
    struct phone *phone = fresh_phone();
    SET(congestion.emm, CONGESTED_EVERYONE);
    SET(tacs, (struct tacs){1, {2}});
    the_mme()->overloaded = true;
    request_emergency(phone);
    pass_authentication(phone);
    ck_assert_int_eq(pass_security_mode(phone)->security_mode_command.eia, EIA2);
    complete_attach(phone);
    ck_assert(context_of(phone)->emergency);
}

TEST(an_unproven_caller_leaves_the_owner_of_the_imsi_alone)
{
    struct phone *owner = connected_phone(), *caller = fresh_phone();
    request_emergency(caller);
    fail_authentication(caller);
    complete_without_keys(caller);
    expect_silence(owner->cell);
    ck_assert(context_of(owner)->authenticated && !context_of(owner)->emergency);
}

TEST(a_failed_authentication_does_not_cost_the_keys_that_are_shared)
{
    struct phone *phone = idle_phone();
    request_emergency(phone);
    fail_authentication(phone);
    complete_attach(phone);
    ck_assert_int_eq(context_of(phone)->security.eia, EIA2);
}

TEST(a_replayed_request_cannot_turn_it_into_a_normal_attach)
{
    struct phone *phone = fresh_phone();
    struct nas_message normal = attach_request(phone, NULL);
    request_emergency(phone);
    fail_authentication(phone);
    expect_nas(phone, NAS_SECURITY_MODE_COMMAND);
    phone->security = phone->challenged;
    send_nas_as(phone, NAS_CIPHERED_NEW,
                encoded(&(struct nas_message){
                    NAS_SECURITY_MODE_COMPLETE,
                    .security_mode_complete = {.replayed_message = encoded(&normal)}}));
    ck_assert_str_eq(carried_by(complete_attach(phone))->activate_default_bearer_request.apn,
                     "sos");
}

TEST(it_is_detached_when_t3412_has_passed)
{
    struct phone *phone = fresh_phone();
    request_emergency(phone);
    pass_authentication(phone);
    pass_security_mode(phone);
    complete_attach(phone);
    go_idle(phone);
    advance(MINUTES(54) - SECONDS(1));
    assert_state(phone, EMM_REGISTERED);
    advance(SECONDS(1));
    assert_state(phone, EMM_DEREGISTERED);
}
