/* TS 24.301 5.4.1 */
#include "tests/unit/mme/emm/checks.h"

static struct guti reallocate(struct phone *phone)
{
    mme_reallocate_guti(context_of(phone), NULL);
    return expect_nas(phone, NAS_GUTI_REALLOCATION_COMMAND)->guti_reallocation_command.guti;
}

TEST(once_it_is_complete_only_the_new_guti_is_valid)
{
    struct phone *phone = connected_phone();
    struct guti given = reallocate(phone);
    assert_state(phone, EMM_COMMON_PROCEDURE_INITIATED);
    send_bare(phone, NAS_GUTI_REALLOCATION_COMPLETE, 0);
    assert_last(PROCEDURE_REALLOCATE_GUTI, RESULT_SUCCESS);
    go_idle(phone);
    send_service_request(phone);
    expect_reject(phone, NAS_SERVICE_REJECT, 9);
    phone->guti = given;
    reconnect(phone);
}

TEST_ROWS(t3450_sends_five_times_and_then_the_ue_decides, 2)
{
    struct phone *phone = connected_phone();
    struct guti given = reallocate(phone);
    expect_retransmissions(phone, NAS_GUTI_REALLOCATION_COMMAND, 4, SECONDS(6));
    assert_last(PROCEDURE_REALLOCATE_GUTI, RESULT_TIMEOUT);
    assert_state(phone, EMM_REGISTERED);
    go_idle(phone);
    if (_i)
        phone->guti = given;
    reconnect(phone);
    ck_assert_uint_eq(context_of(phone)->guti.m_tmsi, phone->guti.m_tmsi);
    ck_assert_uint_eq(the_mme()->ue_by_m_tmsi.count, 1);
}

static const enum result collisions[] = {RESULT_ABORTED, RESULT_ABORTED, RESULT_ABORTED,
                                         RESULT_PENDING};

TEST_ROWS(any_request_but_a_service_request_aborts_it, COUNT_OF(collisions))
{
    struct phone *phone = connected_phone();
    reallocate(phone);
    if (_i == 0)
        request_attach(phone);
    else if (_i == 1)
        request_detach(phone, false);
    else if (_i == 2)
        request_update(phone, UPDATE_TYPE_TA);
    else
        send_service_request(phone);
    assert_last(PROCEDURE_REALLOCATE_GUTI, collisions[_i]);
}
