/* Changes to the configuration, to subscribers, and to what kind a UE or an eNB is. */
#include "tests/simulation/actions.h"

static void vary_services(struct dice *dice, struct sim_ue_options *options)
{
    options->attach_type = one_in(dice, 3) ? ATTACH_TYPE_COMBINED : ATTACH_TYPE_EPS;
    if (one_in(dice, 16))
        options->attach_type = ATTACH_TYPE_EMERGENCY;
    options->control_plane = one_in(dice, 4);
    options->user_plane_too = one_in(dice, 2);
    options->user_plane_ciot = one_in(dice, 2);
    options->refuses_calls = one_in(dice, 4);
    options->without_pdn = one_in(dice, 12);
    options->esm_information = one_in(dice, 3);
    options->retries = one_in(dice, 4);
    options->low_priority = one_in(dice, 6);
    options->extended_service_request = one_in(dice, 4);
    options->t3324 = one_in(dice, 6) ? SECONDS(2 * roll(dice, 10)) : NEVER;
    options->t3412 = one_in(dice, 6) ? MINUTES(10 * (1 + roll(dice, 12))) : NEVER;
    options->wants_edrx = one_in(dice, 6);
    options->edrx.cycle = roll(dice, 6);
}

static const struct tuak tuak = {{1}, {2}, TUAK_KEY_SIZE, RES_MIN, 1};

static void change_ue(const struct cast *cast)
{
    struct dice *dice = cast->dice;
    struct sim_ue_options options;
    if (cast->world->weather == CALM && cast->phone->registered)
        return;
    sim_ue_defaults(&options);
    vary_services(dice, &options);
    if (one_in(dice, 2))
        any_pdn(cast, &options.pdn);
    options.no_usim = options.attach_type == ATTACH_TYPE_EMERGENCY && forcibly(cast);
    options.credentials.k[0] ^= cast->world->weather == STORMY && one_in(dice, 16);
    if (cast->world->weather != CALM && hss_subscription(cast->world->mme->hss, cast->imsi) &&
        one_in(dice, 2))
        sim_ue_take_keys(&options,
                         &subscribers_find(cast->world->mme->hss, cast->imsi)->credentials);
    options.eea &= one_in(dice, 4) ? roll(dice, 16) | 1 : 15;
    options.eia &= one_in(dice, 4) ? roll(dice, 16) | 4 : 15;
    options.plmn = one_in(dice, 3) ? world_plmns.items[1] : options.plmn;
    options.pdn.requests |= one_in(dice, 4) ? PCO_REQUEST_MSISDN : 0;
    options.no_off_switch = forcibly(cast);
    options.ims_deregistration = one_in(dice, 4);
    options.disconnect = roll(dice, 3);
    options.quiet = one_in(dice, 16);
    options.radio_capability_size = one_in(dice, 32) ? 20000 : 0;
    sim_configure_ue(cast->phone, &options, NULL);
}

static void change_enb(const struct cast *cast)
{
    struct sim_enb_options options = cast->cell->options;
    if (!options.nb_iot && cast->world->weather != CALM)
        options.tai.tac = 1 + roll(cast->dice, 3);
    options.name[0] = (char)('a' + roll(cast->dice, 2));
    options.ue_answers_first = one_in(cast->dice, 2);
    sim_update_enb(cast->cell, &options, NULL);
}

static void rotate(struct dice *dice, struct preference *list)
{
    size_t chosen = roll(dice, list->count);
    uint8_t first = list->items[0];
    list->items[0] = list->items[chosen];
    list->items[chosen] = first;
}

static void vary_policy(struct dice *dice, struct mme_config *config)
{
    rotate(dice, &config->security.ciphering);
    rotate(dice, &config->security.integrity);
    config->security.always_authenticate = one_in(dice, 2);
    config->security.second_try = one_in(dice, 3);
    config->security.hash_mme = one_in(dice, 2);
    config->attach.release = one_in(dice, 6);
    config->attach.test_mode = one_in(dice, 6) ? TEST_LOOP_B : NO_TEST_MODE;
    config->security.request_imeisv = !one_in(dice, 4);
    config->plmns = world_plmns;
    config->equivalent_plmns = one_in(dice, 3) ? world_plmns : (struct plmns){0};
    config->emergency_numbers = (struct emergency_numbers){4 * roll(dice, 2), {3, 1, 0x11, 0xf0}};
    config->barred_imeis.count = one_in(dice, 3);
    strcpy(config->barred_imeis.items[0], "35*"); /* nobody's, but each UE is asked */
    config->judge = one_in(dice, 2);
    config->emergency = roll(dice, 3);
    config->tau_reallocates_guti = one_in(dice, 2);
    config->iot.user_plane = !one_in(dice, 4);
    config->cs_fallback.accept = !one_in(dice, 3);
    config->cs_fallback.cause = one_in(dice, 2) ? EMM_CAUSE_CS_DOMAIN_NOT_AVAILABLE
                                                : EMM_CAUSE_CS_SERVICE_TEMPORARILY_NOT_AVAILABLE;
    config->emm_information.after_attach = one_in(dice, 4);
    config->relative_capacity = 254 + roll(dice, 2);
    config->tai_list = (struct tacs){roll(dice, 3), {1, 2}};
    config->timers[T3412] = MINUTES(6 * (1 + roll(dice, 9)));
    config->apns[0].single_address = one_in(dice, 6);
    config->apns[0].serving_plmn_rate = one_in(dice, 8) ? 10 : NOT_SET;
    config->apns[0].pco.apn_rate = (struct pco_rate){one_in(dice, 8), true, PCO_MINUTE, 2};
    if (one_in(dice, 4))
        prefix_parse(one_in(dice, 2) ? "10.64.0.0/29" : "10.64.0.0/30", &config->apns[0].ipv4_pool);
}

/* What makes the MME turn UEs away, or lose sight of them. */
static void vary_limits(struct dice *dice, struct mme_config *config)
{
    config->attach.combined = one_in(dice, 4) ? (int)roll(dice, 3) : COMBINED_AS_REQUESTED;
    config->plmns.count -= one_in(dice, 8);
    if (one_in(dice, 4))
        strcpy(config->barred_imeis.items[0], "00100100000001");
    config->mme_code = 1 + one_in(dice, 6);
    config->tacs = (struct tacs){one_in(dice, 8) ? 2 : 0, {1, 9}};
    config->congestion.emm = one_in(dice, 8) ? roll(dice, 3) : CONGESTED_NOBODY;
    config->congestion.esm = one_in(dice, 8) ? roll(dice, 3) : CONGESTED_NOBODY;
    config->congestion.t3346 = config->congestion.t3396 = SECONDS(20);
    config->iot.control_plane = !one_in(dice, 8);
    config->iot.attach_without_pdn = !one_in(dice, 8);
    config->iot.psm = !one_in(dice, 8);
    if (one_in(dice, 8))
        config->limits.max_ues = config->limits.max_half_attached = 1 + roll(dice, 3);
    if (one_in(dice, 16))
        config->limits.max_enbs = 1;
    if (one_in(dice, 3))
        config->timers[roll(dice, T3402)] = MILLISECONDS(100 << roll(dice, 8));
    if (one_in(dice, 8))
        config->timers[TIMER_MOBILE_REACHABLE] = config->timers[TIMER_IMPLICIT_DETACH] = SECONDS(5);
    config->apn_count -= one_in(dice, 8);
}

static void change_config(const struct cast *cast)
{
    static struct mme_config config;
    /* That profile hands out one M-TMSI again and again, and UEs with one key get mixed up. */
    bool may_conform = cast->world->weather != CALM || cast->world->ue_count == 1;
    mme_config_defaults(&config,
                        may_conform && one_in(cast->dice, 4) ? PROFILE_TS_36_508 : PROFILE_DEFAULT);
    vary_policy(cast->dice, &config);
    if (cast->world->weather != CALM)
        vary_limits(cast->dice, &config);
    mme_configure(cast->world->mme, &config, NULL);
}

static void change_subscriber(const struct cast *cast)
{
    struct hss *hss = cast->world->mme->hss;
    struct subscriber *known = subscribers_entry(hss, cast->imsi, false);
    if (known) {
        subscribers_remove(hss, known);
        return;
    }
    struct sim_ue_options options;
    sim_ue_defaults(&options);
    struct subscribed_apn apn = {"internet", .ipv4 = {4, {10, 64, 0, 2 + roll(cast->dice, 8)}}};
    struct subscriber wanted = {
        cast->imsi, 1, options.credentials,
        .subscription = {ATTACH_POLICY_NOT_SET, 0, roll(cast->dice, 2), &apn}};
    msisdn_parse("+15550100", &wanted.msisdn);
    wanted.msisdn += roll(cast->dice, 8);
    if (cast->world->weather != CALM && one_in(cast->dice, 3)) { /* the UE may have other keys */
        wanted.credentials.algorithm = AKA_TUAK;
        wanted.credentials.tuak = &tuak;
    }
    wanted.credentials.amf = AMF_SEPARATION_BIT;
    subscribers_put(hss, &wanted, NULL);
}

/* A USIM that is ahead of the network, or a UE that claims another's GUTI. */
static void preset_ue(const struct cast *cast)
{
    const struct ue *other =
        mme_find_ue(cast->world->mme, world_imsi(roll(cast->dice, cast->world->ue_count)));
    if (other && other->guti.m_tmsi && forcibly(cast))
        sim_preset_guti(cast->phone, &other->guti, NULL);
    else
        sim_preset_sqn(cast->phone, (uint64_t)roll(cast->dice, 1 << 20) << 5);
}

void vary_world(struct world *world)
{
    unsigned last = world->enb_count - 1;
    struct cast cast = cast_for(world, 0, last);
    if (one_in(&world->dice, 4)) {
        sim_remove_enb(cast.cell);
        world_add_enb(world, last, true);
    }
    if (one_in(&world->dice, 2))
        change_config(&cast);
    for (unsigned i = 0; i < world->ue_count; i++) {
        cast = cast_for(world, i, 0);
        if (one_in(&world->dice, 2))
            change_ue(&cast);
    }
    world_flush(world);
}

const struct action setting_actions[] = {
    ACTION(change_ue, 12, PHONE, CALM),     ACTION(change_enb, 3, CELL, CALM),
    ACTION(change_config, 3, ANYONE, CALM), ACTION(change_subscriber, 3, ANYONE, CALM),
    ACTION(preset_ue, 4, PHONE, CALM),      {0},
};
