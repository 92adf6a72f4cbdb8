/* TS 24.301 6.7 and clause 7 */
#include "tests/unit/mme/esm/rig.h"

static const struct {
    const char *message, *answer; /* NULL: it is ignored */
} faults[] = {
    /* 7.2 */
    {"0201", NULL},
    /* 7.3.1 */
    {"0200d0 11", "0200d1 51"},
    {"02ffd0 11", "02ffd1 51"},
    {"0200d2 05", "0200d3 51"},
    {"02ffd4 05 06213009023001 0107", "02ffd5 51"},
    {"0200d6 05 02a100", "0200d7 51"},
    {"0200da", NULL},
    {"02ffda", NULL},
    {"0207da", "0207e8 51"},
    {"52ffe8 2b", NULL},
    /* 7.3.2 */
    {"5201d0 11", "0201d1 2b"},
    {"1201d2 05", "0201d3 2b"},
    {"5201d4 05 06213009023001 0107", "0201d5 2b"},
    {"5201d6 05 02a100", "0201d7 2b"},
    {"5207da", NULL},
    {"6200eb 000101", "6200e8 2b"},
    {"6200c6", NULL},
    {"6200c7", NULL},
    /* 7.4 */
    {"5200ca", NULL},
    {"5203ff", "5203e8 61"},
    {"5203e9", "5203e8 61"},
    /* 7.5 */
    {"0201d0", "0201d1 60"},
    {"0201d2", "0201d3 60"},
    {"0201d4 05", "0201d5 60"},
    {"0201d6 05", "0201d7 60"},
    {"5200cb", "5200e8 60"},
    {"5200e8", NULL},
};

TEST_ROWS(a_faulty_esm_message_gets_the_answer_of_clause_7, COUNT_OF(faults))
{
    struct phone *phone = usual_phone();
    say(phone, faults[_i].message);
    if (faults[_i].answer)
        expect_octets(phone, nas_peek_type(hex(faults[_i].answer), DOWNLINK), faults[_i].answer);
    expect_silence(phone->cell);
    assert_bearers(phone, "5:active");
}

TEST(a_pti_that_is_in_use_gets_cause_35)
{
    struct phone *phone = usual_phone();
    ask_for_pdn(phone, "ims", 2);
    expect_nas(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    say(phone, "0202d0 21");
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0202d1 23");
    say(phone, "0202d0 21 d1");
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0202d1 23");
    say(phone, "0202d2 05");
    expect_octets(phone, NAS_PDN_DISCONNECT_REJECT, "0202d3 23");
    say(phone, "0202d6 05 02a100");
    expect_octets(phone, NAS_BEARER_RESOURCE_MODIFICATION_REJECT, "0202d7 23");
    assert_bearers(phone, "5:active 6:active-pending");
}

static const struct {
    const char *status;
    bool aborts;
} statuses[] = {
    {"6200e8 2b", true},  {"0202e8 51", true},  {"0202e8 61", true},  {"6200e8 61", true},
    {"0203e8 51", false}, {"6202e8 6f", false}, {"5200e8 61", false},
};

TEST_ROWS(esm_status_aborts_the_procedure_that_it_names, COUNT_OF(statuses))
{
    struct phone *phone = usual_phone();
    ask_for_pdn(phone, "ims", 2);
    say(phone, statuses[_i].status);
    assert_result(last_procedure(PROCEDURE_PDN_CONNECT),
                  statuses[_i].aborts ? RESULT_REJECTED : RESULT_PENDING);
    assert_bearers(phone, statuses[_i].aborts ? "5:active" : "5:active 6:active-pending");
}

TEST(esm_status_43_for_the_last_default_bearer_detaches_locally)
{
    struct phone *phone = usual_phone();
    add_dedicated_bearer(phone);
    say(phone, "5200e8 2b");
    ck_assert_int_eq(expect_e_rab_release(phone), 1 << 5 | 1 << 6);
    expect_release(phone);
    ck_assert_int_eq(context_of(phone)->emm_state, EMM_DEREGISTERED);
}

static void any_command(struct ue *ue, uint8_t ebi, unsigned which)
{
    if (which == 0)
        mme_activate_bearer(ue, BEARER_REQUEST(request.linked_ebi = ebi), NULL);
    else if (which == 1)
        mme_modify_bearer(ue, BEARER_REQUEST(request.ebi = ebi), NULL);
    else if (which == 2)
        mme_ping(ue, &(struct traffic_request){ebi, .count = 2}, NULL);
    else
        mme_deactivate_bearer(ue, &(struct deactivation_request){.ebi = ebi}, NULL);
}

/* The UE can be without a PDN connection, so that no order of events ends the run early. */
TEST_ROWS(no_order_of_events_leaves_a_bearer_pending_or_a_resource_behind, 8)
{
    static const char *const messages[] = {
        "%x200c2",     "%x200c31f",       "%x200c6",
        "%x200c71a",   "%x200ca",         "%x200cb2b",
        "%x200ce",     "%x200e861",       "020%xd011",
        "020%xd031d1", "020%xda",         "020%xd011280403696d73",
        "0201d20%x",   "0202d60%x02a100", "0203d40%x062130090230010107"};
    struct phone *phone = phone_with("f070 0000 0020", false, NULL);
    struct random random;
    random_from_seed(&random, _i);
    for (int step = 0; step < 1500; step++) {
        uint8_t ebi = 5 + random_below(&random, 4);
        unsigned which = random_below(&random, 28);
        char text[64];
        if (which < COUNT_OF(messages)) {
            snprintf(text, sizeof text, messages[which], ebi);
            say(phone, text);
        } else if (which < 19) {
            any_command(context_of(phone), ebi, which - 15);
        } else if (which == 19) {
            advance(SECONDS(6));
        } else if ((phone->carrier = next_s1ap(phone->cell))) {
            while (phone->carrier && phone->carrier->type == S1AP_DOWNLINK_NAS_TRANSPORT)
                phone->carrier = next_s1ap(phone->cell);
            if (phone->carrier)
                which == 20 ? refuse_e_rab(phone, ebi) : confirm(phone, phone->carrier);
        }
    }
    advance(MINUTES(10));
    const struct mme *mme = the_mme();
    ck_assert_ptr_null(strstr(bearers_of(phone), "pending"));
    ck_assert_int_eq(mme->control->procedures.pending_count, 0);
    ck_assert_int_eq(mme->counts.bearers[BEARER_ACTIVE], mme->bearers.count);
    ck_assert_int_eq(gateway_counters(mme->gateway)->tunnels, mme->bearers.count);
    ck_assert_int_eq(gateway_counters(mme->gateway)->sessions, mme->pdns.count);
}
