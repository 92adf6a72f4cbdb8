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

static void expect_paging_for(struct phone *phone, struct guti guti)
{
    const struct s1ap_s_tmsi *paged =
        expect_s1ap(phone->cell, S1AP_PAGING)->paging.ue_paging_id.s_tmsi;
    ck_assert(paged->mme_code == guti.mme_code && paged->m_tmsi == guti.m_tmsi);
}

/* The UE has the old or the new GUTI, and asks for service or for an update. */
TEST_ROWS(both_whole_gutis_stay_valid_after_the_mme_has_changed_its_identity, 4)
{
    struct phone *phone = connected_phone();
    struct mme_config config = current_config();
    config.mme_code++;
    config.mme_group++;
    configure(&config);
    expect_s1ap(phone->cell, S1AP_MME_CONFIGURATION_UPDATE);
    struct guti given = reallocate(phone);
    go_idle(phone);
    mme_page(context_of(phone), &(struct page_request){0}, NULL);
    expect_paging_for(phone, phone->guti);
    advance(config.timers[T3413]);
    expect_paging_for(phone, given);

    if (_i & 1)
        phone->guti = given;
    if (_i & 2) {
        request_update(phone, UPDATE_TYPE_PERIODIC);
        ck_assert_int_eq(expect_nas(phone, NAS_TAU_ACCEPT)->tau_accept.guti != NULL, !(_i & 1));
    } else {
        reconnect(phone);
        ck_assert_int_eq(context_of(phone)->guti.mme_code, phone->guti.mme_code);
        assert_last(PROCEDURE_PAGE, RESULT_SUCCESS);
    }
}
