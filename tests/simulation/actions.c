#include "tests/simulation/actions.h"

static const struct action *const tables[] = {sim_actions, mme_actions, setting_actions,
                                              fault_actions};

struct cast cast_for(struct world *world, unsigned ue_number, unsigned enb_number)
{
    imsi_t imsi = world_imsi(ue_number);
    return (struct cast){world,
                         &world->dice,
                         ue_number,
                         imsi,
                         sim_find_ue(world->sim, imsi),
                         mme_find_ue(world->mme, imsi),
                         sim_find_enb(world->sim, 1 + enb_number),
                         mme_find_enb(world->mme, 1 + enb_number)};
}

/* The action at this point of the summed weights. NULL past the end, having taken them all off. */
static const struct action *action_at(const struct cast *cast, unsigned *point)
{
    unsigned has = (cast->phone ? PHONE : 0) | (cast->ue ? UE : 0) | (cast->cell ? CELL : 0) |
                   (cast->enb ? ENB : 0);
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const struct action *action = tables[i]; action->act; action++) {
            if (action->needs & ~has || action->weather > cast->world->weather)
                continue;
            if (*point < action->weight)
                return action;
            *point -= action->weight;
        }
    }
    return NULL;
}

void act_at_random(struct world *world, void (*announce)(const char *name, imsi_t imsi))
{
    struct dice *dice = &world->dice;
    unsigned ue_number = roll(dice, world->ue_count);
    struct cast cast = cast_for(world, ue_number, roll(dice, world->enb_count));
    unsigned rest = UINT32_MAX;
    action_at(&cast, &rest);

    /* A UE that is off can do little else than the first action, which is to attach. */
    bool is_off = cast.phone && !cast.phone->registered && !cast.phone->jobs;
    unsigned point = is_off && !one_in(dice, 3) ? 0 : roll(dice, UINT32_MAX - rest);
    const struct action *action = action_at(&cast, &point);
    if (announce)
        announce(action->name, cast.imsi);
    action->act(&cast);
}

void any_command(const struct cast *cast)
{
    unsigned count = 0;
    while (mme_actions[count].act)
        count++;
    const struct action *action = &mme_actions[roll(cast->dice, count)];
    if (action->act && (cast->enb || !(action->needs & ENB)))
        action->act(cast);
}

bool forcibly(const struct cast *cast)
{
    return cast->world->weather != CALM && one_in(cast->dice, 5);
}

uint8_t any_ebi(const struct cast *cast)
{
    const struct sim_bearer *bearer = cast->phone ? cast->phone->bearers : NULL;
    if (!bearer || one_in(cast->dice, 12))
        return roll(cast->dice, 16);
    while (bearer->next && !one_in(cast->dice, 3))
        bearer = bearer->next;
    return bearer->ebi;
}

struct eps_qos any_qos(struct dice *dice)
{
    static const struct eps_qos choices[] = {
        {1, 128000, 128000, 64000, 64000},
        {2, 8640000, 256000000, 384000, 1000000},
        {4, 20000000000, 20000000000, 64000, 64000},
        {.qci = 5},
        {.qci = 8},
        {.qci = 9},
        {.qci = 130},
    };
    return ANY_OF(dice, choices);
}

void any_tft(struct dice *dice, bool for_new_bearer, struct writer *out)
{
    static const uint8_t protocols[] = {1, 6, 17, 58};
    static struct tft tft;
    tft.operation = for_new_bearer ? TFT_CREATE : TFT_CREATE + roll(dice, TFT_NO_OPERATION);
    tft.count =
        tft.operation == TFT_DELETE || tft.operation == TFT_NO_OPERATION ? 0 : 1 + roll(dice, 2);
    for (int i = 0; i < tft.count; i++) {
        struct packet_filter *filter = &tft.filters[i];
        filter->id = i + roll(dice, 2) * 2;
        filter->direction = one_in(dice, 4) ? roll(dice, 4) : TFT_BIDIRECTIONAL;
        filter->precedence = roll(dice, 40);
        filter->count = 1;
        filter->components[0] = (struct tft_component){TFT_PROTOCOL, {ANY_OF(dice, protocols)}};
    }
    tft_encode(&tft, out);
}

void any_pdn(const struct cast *cast, struct sim_pdn_options *options)
{
    static const char *const apns[] = {"", "", "internet", "ims", "ims", "IMS", "nowhere"};
    static const uint8_t types[] = {PDN_TYPE_IPV4,    PDN_TYPE_IPV4,   PDN_TYPE_IPV6,
                                    PDN_TYPE_IPV4V6,  PDN_TYPE_IPV4V6, PDN_TYPE_NON_IP,
                                    PDN_TYPE_ETHERNET};
    struct dice *dice = cast->dice;
    sim_pdn_defaults(options);
    strcpy(options->apn, ANY_OF(dice, apns));
    options->type = ANY_OF(dice, types);
    options->emergency = one_in(dice, 16);
    options->extended_pco = one_in(dice, 4);
    if (one_in(dice, 3))
        options->requests = roll(dice, 1 << 16);
}

/* Of up to three parts, and for a number that a subscriber may have. */
struct sms_request any_sms(struct dice *dice, enum sms_tpdu_type type)
{
    static const uint8_t data[3 * 130];
    struct sms_request request = {
        .model.type = type,
        .content = {.dcs = SMS_ANY_DCS, .header = SMS_NO_HEADER},
        .validity = MINUTES(1) << roll(dice, 9),
    };
    if (one_in(dice, 2))
        request.content.text = one_in(dice, 2) ? "[Hello]" : "Привет";
    else
        request.content.data = (struct bytes){data, roll(dice, sizeof data)};
    request.model.status_report = one_in(dice, 2);
    sms_address_parse("+15550100", &request.model.address);
    request.model.address.text[8] += roll(dice, 8);
    sms_tpdu_set_validity(&request.model, request.validity);
    return request;
}

struct s1ap_cause any_cause(const struct cast *cast)
{
    return one_in(cast->dice, 3) ? S1AP_CAUSE(MISC, UNSPECIFIED)
                                 : S1AP_CAUSE(RADIO_NETWORK, USER_INACTIVITY);
}

void any_nas(const struct cast *cast, struct writer *out)
{
    struct dice *dice = cast->dice;
    if (one_in(dice, 2)) {
        write_u8(out, NAS_EMM);
        write_u8(out, 0x41 + roll(dice, 0x29));
    } else {
        write_u8(out, any_ebi(cast) << 4 | NAS_ESM);
        write_u8(out, roll(dice, 3));
        write_u8(out, 0xc1 + roll(dice, 0x2b));
    }
    for (unsigned count = roll(dice, 4); count; count--)
        write_u8(out, roll(dice, 256));
}
