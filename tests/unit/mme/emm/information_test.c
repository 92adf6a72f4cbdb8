/* TS 24.301 5.4.5 and 5.7 */
#include "tests/unit/mme/emm/checks.h"

TEST_ROWS(it_has_the_names_and_the_time_after_an_attach_or_on_command, 2)
{
    SET(emm_information.after_attach, _i);
    SET(emm_information.time_zone, -20);
    struct phone *phone = connected_phone();
    if (!_i)
        assert_result(mme_send_emm_information(context_of(phone), NULL), RESULT_SUCCESS);
    expect_octets(phone, NAS_EMM_INFORMATION,
                  "0761 43 06 85 ed76b95d07 45 06 85 ed76b95d07 46 0a 47 7210518000000a");
    ck_assert_int_eq(phone->header, NAS_CIPHERED);
}

TEST(a_status_is_reported_and_stops_nothing)
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    send_nas_as(phone, NAS_CIPHERED, hex("0760 61"));
    ck_assert_int_eq(events_named(EVENT_NOTICE, "emm-status"), 1);
    expect_retransmissions(phone, NAS_IDENTITY_REQUEST, 4, SECONDS(6));
    assert_result(procedure, RESULT_TIMEOUT);
}
