/* Random commands on both sides, cutting into each other, with messages lost, late and doubled. */
#include "tests/unit/sim/field.h"

enum { UES = 3, ENBS = 3, STEPS = 1500, SEEDS = 16 };

static struct field field;
static struct sim_enb *enbs[ENBS];

static unsigned pick(unsigned count)
{
    return random_below(&field.control.random, count);
}

static uint8_t any_ebi(void)
{
    return 5 + pick(3);
}

static void reconfigure(struct sim_ue *ue)
{
    struct sim_ue_options options = *sim_ue_options(ue);
    options.attach_type = pick(2) ? ATTACH_TYPE_EPS : ATTACH_TYPE_COMBINED;
    options.pdn.type = 1 + pick(3);
    options.control_plane = !pick(4);
    options.without_pdn = !pick(8);
    options.esm_information = pick(2);
    options.ims_deregistration = pick(2);
    options.disconnect = pick(3);
    sim_configure_ue(ue, &options, NULL);
}

static void command_session(struct sim_ue *ue)
{
    struct sim_pdn_options pdn;
    sim_pdn_defaults(&pdn);
    strcpy(pdn.apn, "ims");
    static const uint8_t tft[] = {0x21, 0x31, 0x20, 0x02, 0x30, 0x11};
    struct sim_resource_request resources = {any_ebi(), {.qci = 8}, .tft = BYTES_OF(tft)};
    struct sim_traffic_request traffic = {
        .destination = {4, {10, 64, 0, 1}}, .count = 2, .data = BYTES_OF(tft)};
    switch (pick(7)) {
    case 0:
        sim_connect_pdn(ue, &pdn, false, NULL);
        break;
    case 1:
        sim_disconnect_pdn(ue, any_ebi(), false, NULL);
        break;
    case 2:
        sim_allocate_resources(ue, &resources, NULL);
        break;
    case 3:
        sim_modify_resources(ue, &resources, NULL);
        break;
    case 4:
        sim_ping(ue, &traffic, NULL);
        break;
    case 5:
        sim_send_data(ue, &traffic, NULL);
        break;
    default:
        sim_drop_bearer(ue, any_ebi(), NULL);
    }
}

static void command_ue(struct sim_ue *ue)
{
    struct sim_enb *enb = enbs[pick(ENBS)];
    bool a = pick(2), b = !pick(4);
    switch (pick(12)) {
    case 0:
        sim_detach(ue, &(struct sim_detach_request){pick(4), a, b, !pick(8)}, NULL);
        break;
    case 1:
        sim_request_service(ue, &(struct sim_service_request){pick(3), a, true}, NULL);
        break;
    case 2:
        sim_update_tracking_area(ue, &(struct sim_tau_request){enb, a, b, true}, NULL);
        break;
    case 3:
        sim_release(ue, S1AP_CAUSE(RADIO_NETWORK, USER_INACTIVITY), NULL);
        break;
    case 4:
    case 5:
        sim_hand_over(ue, &(struct sim_handover_request){enb, a, a && b}, NULL);
        break;
    case 6:
        sim_release_e_rab(ue, any_ebi(), S1AP_CAUSE(MISC, UNSPECIFIED), NULL);
        break;
    case 7:
        sim_modify_e_rab(ue, any_ebi(), NULL);
        break;
    case 8:
        reconfigure(ue);
        break;
    default:
        sim_attach(ue, &(struct sim_attach_request){b, !pick(8)}, NULL);
    }
}

static void command_mme(struct ue *ue)
{
    struct bearer_request bearer = BEARER_REQUEST_NOT_SET;
    bearer.pick_precedence = true;
    switch (pick(9)) {
    case 0:
        mme_activate_bearer(ue, &bearer, NULL);
        break;
    case 1:
        bearer.ebi = any_ebi();
        mme_modify_bearer(ue, &bearer, NULL);
        break;
    case 2:
        mme_deactivate_bearer(ue, &(struct deactivation_request){.ebi = any_ebi()}, NULL);
        break;
    case 3:
        mme_detach(ue, &(struct detach_request){.type = 1 + pick(3)}, NULL);
        break;
    case 4:
        mme_page(ue, &(struct page_request){.by_imsi = !pick(4)}, NULL);
        break;
    case 5:
        mme_release(ue, S1AP_CAUSE(NAS, NORMAL_RELEASE), NULL);
        break;
    case 6:
        mme_authenticate(ue, NULL);
        break;
    case 7:
        mme_reallocate_guti(ue, NULL);
        break;
    default:
        mme_ping(ue, &(struct traffic_request){.count = 1}, NULL);
    }
}

static void add_fault(void)
{
    static const enum rule_action actions[] = {RULE_DROP, RULE_DELAY, RULE_DUPLICATE, RULE_REJECT,
                                               RULE_CORRUPT_MAC};
    struct rule_request rule = {pick(2), .enb = NO_ENB, .direction = RULE_EITHER, .times = 2,
                                .probability = 0.5};
    rule.action = actions[pick(COUNT_OF(actions))];
    rule.delay = rule.action == RULE_DELAY ? MILLISECONDS(1 + pick(8000)) : 0;
    rule.message = pick(2) ? s1ap_message_name(pick(S1AP_UE_CONTEXT_RELEASE_COMPLETE + 3))
                           : nas_type_name(pick(NAS_ESM_STATUS));
    rules_add(&field.control.rules, &rule, NULL);
}

static void upset(struct sim_ue **ue, unsigned number)
{
    unsigned which = pick(ENBS);
    switch (pick(5)) {
    case 0:
        sim_reset_enb(enbs[which], ue, pick(2) && *ue, S1AP_CAUSE(MISC, UNSPECIFIED), NULL);
        break;
    case 1:
        sim_restart_enb(enbs[which], NULL);
        break;
    case 2:
        field_cut(&field);
        break;
    case 3:
        sim_remove_ue(*ue);
        *ue = field_ue(&field, number);
        break;
    default:
        sim_remove_enb(enbs[which]);
        enbs[which] = field_enb(&field, 1 + which / 2);
    }
}

static void take_a_step(struct sim_ue **ues)
{
    unsigned which = pick(UES), what = pick(100);
    struct ue *known = mme_find_ue(field.mmes[0], ues[which]->imsi);
    if (what < 45)
        command_ue(ues[which]);
    else if (what < 62)
        command_session(ues[which]);
    else if (what < 80 && known)
        command_mme(known);
    else if (what < 90)
        add_fault();
    else if (what < 92)
        upset(&ues[which], which + 1);
    else
        field_wait(&field, MILLISECONDS(pick(12000)));
    field_step(&field, pick(3) ? pick(6) : 100);
}

TEST_ROWS(every_procedure_ends_and_nothing_is_left, SEEDS)
{
    struct sim_ue *ues[UES];
    field_open(&field, 1, _i);
    for (int i = 0; i < ENBS; i++)
        enbs[i] = field_enb(&field, 1 + i / 2);
    for (int i = 0; i < UES; i++)
        ues[i] = field_ue(&field, i + 1);
    for (int step = 0; step < STEPS; step++)
        take_a_step(ues);
    rules_clear(&field.control.rules);
    field_wait(&field, MINUTES(10));
    LIST_EACH(struct procedure, procedure, &field.control.procedures.pending, node)
        ck_abort_msg("%s of side %d never ends", procedure_type_name(procedure->type),
                     procedure->side);

    for (int i = 0; i < UES; i++) {
        struct procedure *attach =
            sim_attach(ues[i], &(struct sim_attach_request){.force = true}, NULL);
        ck_assert_msg(field_result(&field, attach) == RESULT_SUCCESS,
                      "no attach afterwards: %s, %s", result_name(attach->outcome.result),
                      attach->outcome.detail);
        sim_remove_ue(ues[i]);
    }
    field_wait(&field, MINUTES(1));
    const struct sim *sim = field.sim;
    ck_assert_uint_eq(sim->connections.count + sim->e_rabs.count + sim->handovers.count, 0);
    ck_assert_uint_eq(sim->bearers.count + sim->pdns.count + sim->registered, 0);
    ck_assert_uint_eq(sim->jobs.count + sim->challenges.count + sim->interned.count, 0);
    ck_assert_uint_eq(sim->ue_by_s_tmsi.count + sim->by_enb_ue_id.count + sim->by_mme_ue_id.count,
                      0);
    field_close(&field);
}
