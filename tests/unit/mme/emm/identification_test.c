/* TS 24.301 5.4.4 */
#include "tests/unit/mme/emm/checks.h"

static struct phone *stranger(struct phone *phone)
{
    phone->guti = (struct guti){{262, 1, 2}, 7, 7, 7};
    request_attach(phone);
    return phone;
}

TEST_ROWS(t3470_sends_five_times_and_then_ends_the_attach, 2)
{
    struct phone *phone = stranger(_i ? fresh_modem() : fresh_phone());
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    expect_retransmissions(phone, NAS_IDENTITY_REQUEST, 4, SECONDS(_i ? 246 : 6));
    expect_release(phone);
    assert_last(PROCEDURE_ATTACH, RESULT_TIMEOUT);
    ck_assert_uint_eq(the_mme()->ues.count, 0);
}

TEST(another_identity_than_the_imsi_ends_the_attach)
{
    struct phone *phone = stranger(fresh_phone());
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    send_nas_pdu(phone, hex("0756 05 f401020304"));
    expect_release(phone);
    assert_last(PROCEDURE_ATTACH, RESULT_ABORTED);
}

TEST(the_same_attach_is_ignored_and_another_takes_over)
{
    struct phone *phone = stranger(fresh_phone());
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    request_attach(phone);
    expect_silence(phone->cell);
    phone->guti = (struct guti){0};
    attach(phone, NULL);
    advance(SECONDS(30));
    expect_silence(phone->cell);
}

TEST(on_command_it_goes_on_beside_an_update_and_needs_a_mac)
{
    const char *answer = "0756 09 3335940096783391f0";
    struct phone *phone = connected_phone();
    const struct procedure *procedure = mme_identify(context_of(phone), IDENTITY_IMEISV, NULL);
    expect_octets(phone, NAS_IDENTITY_REQUEST, "0755 03");
    request_update(phone, UPDATE_TYPE_TA);
    complete_update(phone);
    send_nas_pdu(phone, hex(answer));
    assert_result(procedure, RESULT_PENDING);
    send_nas_as(phone, NAS_CIPHERED, hex(answer));
    assert_result(procedure, RESULT_SUCCESS);
    assert_octets(procedure->answer, answer);
    ck_assert_str_eq(context_of(phone)->imeisv, "3534900698733190");
}

TEST_ROWS(a_detach_or_an_attach_aborts_the_command, 2)
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    if (_i)
        request_detach(phone, true);
    else
        secure_with(phone, NULL);
    assert_result(procedure, RESULT_ABORTED);
}
