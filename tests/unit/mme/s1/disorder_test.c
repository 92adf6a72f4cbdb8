/* Well-formed messages about live connections, commands and timers, in any order. */
#include "tests/unit/mme/s1/peer.h"

enum { CELLS = 2, STEPS = 300 };

static struct random dice;
static struct cell *cells[CELLS];

static unsigned roll(unsigned sides)
{
    return random_u32(&dice) % sides;
}

static struct s1ap_cause any_cause(void)
{
    const struct s1ap_cause causes[] = {RADIO(UNSPECIFIED), RADIO(USER_INACTIVITY),
                                        RADIO(X2_HANDOVER_TRIGGERED)};
    return causes[roll(COUNT_OF(causes))];
}

static const char *any_ebis(void)
{
    static const char *const lists[] = {"5 6 7", "5 6 7 8", "5 6 7 8 9", "5 7", "6 7"};
    return lists[roll(COUNT_OF(lists))];
}

/* The phone as the eNB of one of the MME's connections sees it. */
static struct phone on_any_connection(const struct phone *phone)
{
    struct phone seen = *phone;
    unsigned candidates = 0;
    POOL_EACH(struct connection, connection, &the_mme()->connections) {
        if (roll(++candidates))
            continue;
        seen.cell = connection->enb->link;
        seen.mme_ue_id = pool_handle(connection);
        seen.enb_ue_id =
            connection_has_enb_ue_id(connection) ? connection->enb_ue_id : 5000 + roll(1000);
    }
    return seen;
}

static void answer_about_an_e_rab(struct phone *seen)
{
    struct s1ap_e_rab_tunnel tunnels[] = {tunnel_of(seen, 5), tunnel_of(seen, 6),
                                          tunnel_of(seen, 7), tunnel_of(seen, 8)};
    struct s1ap_e_rab_cause item = {6 + roll(4), any_cause()};
    struct s1ap_e_rab_causes failed = {&item, roll(2)};
    struct s1ap_pdu pdus[] = {
        {S1AP_INITIAL_CONTEXT_SETUP_RESPONSE,
         .initial_context_setup_response = {PHONE_IDS(seen), {tunnels, 4}, failed}},
        {S1AP_E_RAB_SETUP_RESPONSE,
         .e_rab_setup_response = {PHONE_IDS(seen), {tunnels, 3 + roll(2)}, failed}},
        {S1AP_E_RAB_MODIFY_RESPONSE,
         .e_rab_modify_response = {PHONE_IDS(seen), .e_rabs_failed = failed}},
        {S1AP_E_RAB_RELEASE_RESPONSE,
         .e_rab_release_response = {PHONE_IDS(seen), .e_rabs_failed = failed}},
        {S1AP_E_RAB_RELEASE_INDICATION, .e_rab_release_indication = {PHONE_IDS(seen), {&item, 1}}},
    };
    send_s1ap(seen->cell, &pdus[roll(COUNT_OF(pdus))]);
}

static void disturb(struct phone *seen)
{
    struct s1ap_pdu pdus[] = {
        {S1AP_HANDOVER_CANCEL, .handover_cancel = {PHONE_IDS(seen), any_cause()}},
        {S1AP_HANDOVER_FAILURE, .handover_failure = {seen->mme_ue_id, any_cause(), NULL}},
        {S1AP_NAS_NON_DELIVERY_INDICATION,
         .nas_non_delivery_indication = {PHONE_IDS(seen), hex("075501"), any_cause()}},
        {S1AP_UE_CONTEXT_RELEASE_REQUEST,
         .ue_context_release_request = {PHONE_IDS(seen), any_cause()}},
        {S1AP_UE_CONTEXT_RELEASE_COMPLETE, .ue_context_release_complete = {PHONE_IDS(seen)}},
        {S1AP_INITIAL_CONTEXT_SETUP_FAILURE, .initial_context_setup_failure = {PHONE_IDS(seen)}},
        {S1AP_RESET, .reset.reset_type.all = true},
    };
    send_s1ap(seen->cell, &pdus[roll(COUNT_OF(pdus))]);
}

static void hand_over(struct phone *seen)
{
    unsigned step = roll(7);
    if (step < 2)
        require_handover(seen, cells[roll(CELLS)]->id);
    else if (step < 4)
        admit(seen, any_ebis(), "");
    else if (step < 6)
        notify_handover(seen);
    else
        switch_path(seen, cells[roll(CELLS)], any_ebis());
}

static void command(struct phone *seen)
{
    struct ue *ue = context_of(seen);
    struct bearer_request request = BEARER_REQUEST_NOT_SET;
    unsigned which = roll(3);
    request.ebi = which ? 6 + roll(4) : 0;
    request.arp_priority = 1 + (int)roll(15);
    if (which == 0)
        mme_activate_bearer(ue, &request, NULL);
    else if (which == 1)
        mme_modify_bearer(ue, &request, NULL);
    else
        mme_deactivate_bearer(ue, &(struct deactivation_request){.ebi = request.ebi}, NULL);
}

static void speak(struct phone *seen)
{
    static const enum nas_type accepts[] = {NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT,
                                            NAS_MODIFY_BEARER_ACCEPT, NAS_DEACTIVATE_BEARER_ACCEPT};
    seen->connected = context_of(seen)->connection && roll(8);
    if (seen->connected)
        send_bare(seen, accepts[roll(COUNT_OF(accepts))], 6 + roll(4));
    else
        send_service_request(seen);
}

static void wait_a_little(struct phone *seen UNUSED)
{
    advance(SECONDS(roll(4)));
}

static void assert_consistent(const struct ue *ue)
{
    ck_assert(!ue->connection || ue->connection->ue == ue);
    ck_assert(!ue->handover || (ue->connection && !connection_is_releasing(ue->connection)));
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        ck_assert(!tunnel_is_connected(bearer->tunnel) ||
                  (ue->connection && bearer->e_rab == E_RAB_ESTABLISHED));
}

TEST_ROWS(any_order_of_events_keeps_the_contexts_consistent_and_every_procedure_ends, 12)
{
    static void (*const events[])(struct phone *) = {answer_about_an_e_rab,
                                                     answer_about_an_e_rab,
                                                     hand_over,
                                                     hand_over,
                                                     hand_over,
                                                     hand_over,
                                                     command,
                                                     speak,
                                                     speak,
                                                     disturb,
                                                     wait_a_little};
    random_from_seed(&dice, _i);
    cells[0] = cell_new(1);
    cells[1] = cell_new(2);
    struct phone *phone = attached_phone(cells[0], 1);
    add_dedicated_bearer(phone);
    add_pdn(phone, "ims");
    for (int step = 0; step < STEPS && context_of(phone)->registered; step++) {
        struct phone seen = on_any_connection(phone);
        events[roll(COUNT_OF(events))](&seen);
        phone->security = seen.security;
        assert_consistent(context_of(phone));
    }
    advance(MINUTES(30));
    ck_assert_uint_eq(the_mme()->control->procedures.pending_count, 0);
    ck_assert_uint_eq(the_mme()->connections.count, context_of(phone)->connection != NULL);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "not-sent"), 0);
}
