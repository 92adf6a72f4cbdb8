/* TS 24.301 5.5.2 */
#include "tests/unit/mme/emm/checks.h"

TEST_ROWS(the_ue_detaches_with_or_without_switch_off_connected_or_idle, 4)
{
    struct phone *phone = _i & 2 ? idle_phone() : connected_phone();
    request_detach(phone, _i & 1);
    if (!(_i & 1))
        expect_octets(phone, NAS_DETACH_ACCEPT, "0746");
    expect_release_for(phone, DETACH);
    assert_last(PROCEDURE_DETACH, RESULT_SUCCESS);
    assert_state(phone, EMM_DEREGISTERED);
    ck_assert_ptr_null(context_of(phone)->bearers);
}

TEST(an_imsi_detach_keeps_the_eps_services)
{
    SET(attach.combined, COMBINED_ALWAYS);
    struct phone *phone = connected_phone();
    struct nas_message request = detach_request(phone, false);
    request.detach_request_uplink.detach_type = DETACH_TYPE_IMSI;
    send_nas(phone, &request);
    expect_nas(phone, NAS_DETACH_ACCEPT);
    expect_silence(phone->cell);
    assert_state(phone, EMM_REGISTERED);
    ck_assert(!context_of(phone)->combined);
}

TEST(a_detach_without_a_valid_mac_is_authenticated_and_a_switch_off_is_ignored)
{
    struct phone *phone = idle_phone();
    phone->has_keys = false;
    request_detach(phone, true);
    expect_release(phone);
    assert_state(phone, EMM_REGISTERED);
    request_detach(phone, false);
    pass_authentication(phone);
    pass_security_mode(phone);
    expect_nas(phone, NAS_DETACH_ACCEPT);
    expect_release(phone);
    assert_state(phone, EMM_DEREGISTERED);
}

TEST_ROWS(a_ue_that_is_unknown_or_cancels_its_attach_is_answered, 2)
{
    struct phone *phone = fresh_phone();
    if (_i) {
        request_attach(phone);
        expect_nas(phone, NAS_AUTHENTICATION_REQUEST);
    }
    request_detach(phone, false);
    expect_nas(phone, NAS_DETACH_ACCEPT);
    expect_release_for(phone, DETACH);
    ck_assert_uint_eq(the_mme()->ues.count, 0);
}

TEST(a_switch_off_that_crosses_the_release_command_counts)
{
    struct phone *phone = connected_phone();
    mme_release(context_of(phone), S1AP_CAUSE(NAS, NORMAL_RELEASE), NULL);
    request_detach(phone, true);
    expect_release(phone);
    assert_state(phone, EMM_DEREGISTERED);
}

static const struct {
    struct detach_request request;
    const char *octets;
    bool stays;
} kinds[] = {
    {{NETWORK_DETACH_REATTACH_REQUIRED, .cause = 0}, "0745 01", false},
    {{NETWORK_DETACH_REATTACH_NOT_REQUIRED, .cause = 7}, "0745 02 5307", false},
    {{NETWORK_DETACH_REATTACH_NOT_REQUIRED, .cause = 2}, "0745 02 5302", true},
    {{NETWORK_DETACH_IMSI, .cause = 0}, "0745 03", true},
};

static const struct procedure *detach_by_network(struct phone *phone, int kind)
{
    const struct procedure *procedure = mme_detach(context_of(phone), &kinds[kind].request, NULL);
    expect_octets(phone, NAS_DETACH_REQUEST_DOWNLINK, kinds[kind].octets);
    assert_state(phone, kinds[kind].stays ? EMM_REGISTERED : EMM_DEREGISTERED_INITIATED);
    return procedure;
}

static void assert_concluded(struct phone *phone, int kind)
{
    if (!kinds[kind].stays)
        expect_release_for(phone, DETACH);
    expect_silence(phone->cell);
    assert_state(phone, kinds[kind].stays ? EMM_REGISTERED : EMM_DEREGISTERED);
}

TEST_ROWS(the_network_detaches, COUNT_OF(kinds))
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = detach_by_network(phone, _i);
    send_bare(phone, NAS_DETACH_ACCEPT, 0);
    assert_result(procedure, RESULT_SUCCESS);
    assert_concluded(phone, _i);
}

TEST_ROWS(t3422_sends_five_times, 2 * COUNT_OF(kinds))
{
    struct phone *phone = _i % 2 ? fresh_modem() : fresh_phone();
    attach(phone, NULL);
    const struct procedure *procedure = detach_by_network(phone, _i / 2);
    expect_retransmissions(phone, NAS_DETACH_REQUEST_DOWNLINK, 4, SECONDS(_i % 2 ? 246 : 6));
    assert_result(procedure, RESULT_TIMEOUT);
    assert_concluded(phone, _i / 2);
}

TEST_ROWS(a_lower_layer_failure_aborts_it, COUNT_OF(kinds))
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = detach_by_network(phone, _i);
    go_idle(phone);
    assert_result(procedure, RESULT_ABORTED);
    assert_state(phone, kinds[_i].stays ? EMM_REGISTERED : EMM_DEREGISTERED);
}

TEST_ROWS(two_detaches_that_collide_both_end, 2)
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = detach_by_network(phone, 0);
    request_detach(phone, _i);
    if (!_i)
        expect_nas(phone, NAS_DETACH_ACCEPT);
    assert_result(procedure, RESULT_SUCCESS);
    assert_concluded(phone, 0);
}

TEST_ROWS(an_attach_aborts_it_unless_the_ue_is_to_stay_away, COUNT_OF(kinds))
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = detach_by_network(phone, _i);
    request_attach(phone);
    assert_result(procedure, _i == 1 ? RESULT_PENDING : RESULT_ABORTED);
    if (_i != 1) {
        pass_authentication(phone);
        pass_security_mode(phone);
        pass_rekeying(phone, 0);
        confirm(phone, expect_s1ap(phone->cell, S1AP_E_RAB_RELEASE_COMMAND));
        complete_attach(phone);
        assert_state(phone, EMM_REGISTERED);
    }
    expect_silence(phone->cell);
}

TEST_ROWS(an_update_or_a_service_request_goes_on_only_if_eps_services_stay, COUNT_OF(kinds))
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = detach_by_network(phone, _i);
    send_service_request(phone);
    assert_result(procedure, RESULT_PENDING);
    ck_assert_int_eq(events_named(EVENT_PROCEDURE, "service-request"), kinds[_i].stays);
    request_update(phone, UPDATE_TYPE_TA);
    if (kinds[_i].stays)
        complete_update(phone);
    expect_silence(phone->cell);
    assert_result(procedure, kinds[_i].stays ? RESULT_ABORTED : RESULT_PENDING);
}

TEST_ROWS(an_idle_ue_is_paged_and_is_detached_even_if_it_does_not_answer, 2)
{
    struct phone *phone = idle_phone();
    const struct procedure *procedure = mme_detach(context_of(phone), &kinds[0].request, NULL);
    expect_s1ap(phone->cell, S1AP_PAGING);
    if (_i) {
        reconnect(phone);
        expect_nas(phone, NAS_DETACH_REQUEST_DOWNLINK);
        send_bare(phone, NAS_DETACH_ACCEPT, 0);
    } else {
        advance(SECONDS(12));
    }
    assert_result(procedure, _i ? RESULT_SUCCESS : RESULT_TIMEOUT);
    assert_state(phone, EMM_DEREGISTERED);
}
