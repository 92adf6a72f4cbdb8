/* TS 24.301 4.4 and clause 7: what is believed, and what is answered with an error. */
#include "tests/unit/mme/emm/checks.h"

static const char status[] = "0760 6f";

static int statuses(void)
{
    return events_named(EVENT_NOTICE, "emm-status");
}

TEST(a_count_is_accepted_once_and_may_skip_and_overflow)
{
    struct phone *phone = connected_phone();
    send_nas_as(phone, NAS_CIPHERED, hex(status));
    phone->security.count[UPLINK]--;
    send_nas_as(phone, NAS_CIPHERED, hex(status));
    assert_discarded(1);
    for (int i = 0; i < 3; i++) {
        phone->security.count[UPLINK] += 200;
        send_nas_as(phone, NAS_CIPHERED, hex(status));
    }
    ck_assert_int_eq(statuses(), 4);
    ck_assert_uint_eq(context_of(phone)->security.count[UPLINK], 606);
    expect_silence(phone->cell);
}

TEST(a_secure_connection_takes_nothing_plain_unciphered_or_with_a_wrong_mac)
{
    struct phone *phone = connected_phone();
    struct nas_message detach = detach_request(phone, true), again = attach_request(phone, NULL);
    send_nas_pdu(phone, encoded(&detach));
    send_nas_pdu(phone, encoded(&again));
    send_nas_as(phone, NAS_INTEGRITY, hex(status));
    phone->security.knas_int[0] ^= 1;
    send_nas(phone, &detach);
    assert_discarded(4);
    expect_silence(phone->cell);
    assert_state(phone, EMM_REGISTERED);
}

static const char *const unlisted[] = {"0743 0003 5200c2", "074a",   "0751", "075e",
                                       "0201d011",         "0201da", status, "07"};

TEST_ROWS(what_4_4_4_3_does_not_list_needs_a_mac, COUNT_OF(unlisted))
{
    struct phone *phone = fresh_phone();
    send_nas_pdu(phone, hex(unlisted[_i]));
    expect_release(phone);
    request_attach(phone);
    pass_authentication(phone);
    send_nas_pdu(phone, hex(unlisted[_i]));
    assert_discarded(2);
    pass_security_mode(phone);
    complete_attach(phone);
}

TEST(a_valid_mac_is_not_enough_before_the_secure_exchange)
{
    struct phone *phone = idle_phone();
    request_attach(phone);
    expect_nas(phone, NAS_AUTHENTICATION_REQUEST);
    send_nas_as(phone, NAS_CIPHERED, hex("0202d011 2804 03696d73"));
    assert_discarded(1);
    expect_silence(phone->cell);
}

TEST(a_count_near_its_end_closes_the_connection_and_the_next_brings_new_keys)
{
    struct phone *phone = connected_phone();
    phone->security.count[UPLINK] = context_of(phone)->security.count[UPLINK] = 0xfeffff;
    send_nas_as(phone, NAS_CIPHERED, hex(status));
    expect_release(phone);
    send_service_request(phone);
    pass_authentication(phone);
    pass_security_mode(phone);
    const struct s1ap_pdu *setup = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    assert_kenb(phone, setup->initial_context_setup_request.security_key, 0);
    confirm(phone, setup);
    assert_last(PROCEDURE_SERVICE_REQUEST, RESULT_SUCCESS);
    expect_silence(phone->cell);
}

static const struct {
    const char *sent;
    enum nas_type type;
    const char *answer;
} errors[] = {
    {"07ff", NAS_EMM_STATUS, "0760 61"},            /* 7.4 */
    {"0754", NAS_EMM_STATUS, "0760 61"},            /* of the other direction */
    {"0769 01 0001 00", NAS_EMM_STATUS, "0760 61"}, /* generic transport */
    {"0756", NAS_EMM_STATUS, "0760 60"},            /* 7.5 */
    {"0753", NAS_EMM_STATUS, "0760 60"},
    {"0745 01", NAS_EMM_STATUS, "0760 60"},
    {"074c 08", NAS_SERVICE_REJECT, "074e 60"}, /* 5.6.1.7 b */
    {"0760", NAS_UNKNOWN, NULL},                /* a status is never answered */
    {"074a", NAS_UNKNOWN, NULL},                /* out of place */
    {"0746", NAS_UNKNOWN, NULL},
    {"0751", NAS_UNKNOWN, NULL},
    {"075f 17", NAS_UNKNOWN, NULL},
    {"075c 14", NAS_UNKNOWN, NULL},
    {"0753 04 01020304", NAS_UNKNOWN, NULL},
    {"0743 0003 5200c2", NAS_UNKNOWN, NULL},
    {"0501", NAS_UNKNOWN, NULL}, /* another protocol */
};

TEST_ROWS(an_erroneous_message_gets_its_answer_and_changes_nothing, COUNT_OF(errors))
{
    struct phone *phone = connected_phone();
    send_nas_as(phone, NAS_CIPHERED, hex(errors[_i].sent));
    if (errors[_i].answer)
        expect_octets(phone, errors[_i].type, errors[_i].answer);
    expect_silence(phone->cell);
    assert_state(phone, EMM_REGISTERED);
    add_dedicated_bearer(phone);
}

TEST(a_container_that_is_not_ciphered_is_discarded)
{
    SET(security.ciphering, (struct preference){1, {EEA2}});
    struct phone *phone = idle_phone();
    send_nas_as(phone, NAS_INTEGRITY, hex("074d 00 78 0006 5200eb 0001 aa"));
    assert_discarded(1);
    expect_release(phone);
}
