/* Rules, and what goes wrong with links, nodes and clocks. */
#include <stdlib.h>

#include "control/rejection.h"
#include "tests/simulation/actions.h"
#include "tests/simulation/invariants.h"

enum { RULES_AT_ONCE = 4 };

struct flip {
    struct patch patch;
    uint32_t bit;
};

static bool flip_bit(const struct patch *patch, const char *message UNUSED,
                     enum direction direction UNUSED, struct bytes plain, struct writer *out,
                     struct error *error UNUSED)
{
    uint32_t bit = ((const struct flip *)patch)->bit;
    write_bytes(out, plain);
    if (!out->failed && plain.size)
        out->data[out->size - 1 - bit / 8 % plain.size] ^= 1 << bit % 8;
    return true;
}

static void free_flip(struct patch *patch)
{
    free(patch);
}

static struct patch *any_patch(struct dice *dice)
{
    struct flip *flip = malloc(sizeof *flip);
    if (flip)
        *flip = (struct flip){{flip_bit, free_flip}, roll(dice, 1 << 16)};
    return (struct patch *)flip;
}

static void add_rule(const struct cast *cast)
{
    struct dice *dice = cast->dice;
    struct rules *rules = &cast->world->control.rules;
    if (rules->count >= RULES_AT_ONCE)
        rules_remove(rules, LIST_FRONT(&rules->all, struct rule, node));
    struct rule_request rule = {.enb = NO_ENB, .direction = RULE_EITHER, .probability = 0.7};
    rule.side = roll(dice, 2);
    rule.times = 1 + roll(dice, 6);
    rule.action = roll(dice, RULE_ACTIONS);
    if (one_in(dice, 3))
        imsi_format(cast->imsi, rule.imsi);
    if (!one_in(dice, 4))
        rule.message = one_in(dice, 2) ? s1ap_message_name(roll(dice, S1AP_NAS_DELIVERY_INDICATION))
                                       : nas_type_name(roll(dice, NAS_TYPES));
    if (rule.action == RULE_REJECT && rule.message && rejection_takes_e_rabs(rule.message))
        rule.e_rabs = roll(dice, 16) << 5;
    if (rule.action == RULE_DELAY)
        rule.delay = MILLISECONDS(1 + roll(dice, 9000));
    if (rule.action == RULE_PATCH && !cast->world->has_api)
        rule.patch = any_patch(dice);
    rules_add(rules, &rule, NULL);
}

static void let_held_go(const struct cast *cast)
{
    struct rules *rules = &cast->world->control.rules;
    struct held_message *held = LIST_FRONT(&rules->held, struct held_message, node);
    if (held)
        (one_in(cast->dice, 4) ? held_message_drop : held_message_release)(rules, held);
}

/* One of the first few messages that are on their way, or NULL. */
static struct letter *any_message(const struct cast *cast)
{
    struct letter *chosen = NULL;
    unsigned skipped = roll(cast->dice, 4);
    LIST_EACH(struct letter, letter, &cast->world->letters, node) {
        if (letter->errand == OPEN || letter->errand == CLOSE)
            break;
        chosen = letter;
        if (!skipped--)
            break;
    }
    return chosen;
}

static void lose_message(const struct cast *cast)
{
    struct letter *letter = any_message(cast);
    if (letter)
        world_lose(letter);
}

static void duplicate_message(const struct cast *cast)
{
    const struct letter *letter = any_message(cast);
    if (letter)
        world_post(cast->world, letter->errand, letter->wire, letter->stream,
                   (struct bytes){letter->octets, letter->size}, (struct bytes){0});
}

static void reorder_messages(const struct cast *cast)
{
    struct letter *letter = any_message(cast);
    if (letter)
        world_deliver(cast->world, letter);
}

static void corrupt_message(const struct cast *cast)
{
    struct letter *letter = any_message(cast);
    if (!letter || letter->errand == TO_OPERATOR || !letter->size)
        return;
    uint32_t bit = roll(cast->dice, letter->size * 8);
    letter->octets[bit / 8] ^= 1 << bit % 8;
}

static void send_any_s1ap(const struct cast *cast)
{
    const struct letter *letter = any_message(cast);
    if (letter)
        sim_send_s1ap(cast->cell, 0, letter->stream, (struct bytes){letter->octets, letter->size},
                      NULL);
}

/* Delivers one of the next few messages, keeping the order of each link and direction. */
static void deliver_from_any_link(const struct cast *cast)
{
    const struct letter *chosen = any_message(cast);
    LIST_EACH(struct letter, letter, &cast->world->letters, node) {
        if (!chosen || (letter->wire == chosen->wire && letter->errand == chosen->errand)) {
            world_deliver(cast->world, letter);
            return;
        }
    }
}

/* Stops a command at one of the UE's answers, and lets it go on at any point of a handover. */
static void cross_with_handover(const struct cast *cast)
{
    struct dice *dice = cast->dice;
    struct rules *rules = &cast->world->control.rules;
    struct rule_request hold = {.enb = NO_ENB, .times = 1, .probability = 1, .action = RULE_HOLD};
    hold.skip = roll(dice, 2);
    imsi_format(cast->imsi, hold.imsi);
    struct rule *rule = cast->phone->connection ? rules_add(rules, &hold, NULL) : NULL;
    if (!rule)
        return;
    if (one_in(dice, 3)) /* the longest, and the only one that changes keys */
        mme_authenticate(cast->ue, NULL);
    else
        any_command(cast);
    world_flush(cast->world);
    sim_hand_over(cast->phone, &(struct sim_handover_request){cast->cell, .s1 = !one_in(dice, 3)},
                  NULL);
    for (unsigned i = 0, release = roll(dice, 6); i < 12; i++) {
        if (i == release)
            rules_remove(rules, rule);
        deliver_from_any_link(cast);
        check_invariants(cast->world);
    }
}

static void restart_enb(const struct cast *cast)
{
    sim_restart_enb(cast->cell, NULL);
}

static void cut_link(const struct cast *cast)
{
    wire_cut(cast->enb->link);
}

static void replace_enb(const struct cast *cast)
{
    unsigned number = roll(cast->dice, cast->world->enb_count);
    struct sim_enb *cell = sim_find_enb(cast->world->sim, 1 + number);
    if (cell)
        sim_remove_enb(cell);
    world_add_enb(cast->world, number, one_in(cast->dice, 6));
}

static void replace_ue(const struct cast *cast)
{
    if (cast->phone)
        sim_remove_ue(cast->phone);
    world_add_ue(cast->world, cast->number);
}

static void forget_ues(const struct cast *cast)
{
    mme_forget_ues(cast->world->mme, &(uint32_t){0}, 1 + roll(cast->dice, 4));
}

static void toggle_overload(const struct cast *cast)
{
    cast->world->mme->overloaded = one_in(cast->dice, 4);
}

/* Nothing is delivered in the meantime. */
static void jump_in_time(const struct cast *cast)
{
    struct control *control = &cast->world->control;
    wheel_advance(&control->wheel, control_now(control) + (SECONDS(1) << roll(cast->dice, 14)));
}

const struct action fault_actions[] = {
    ACTION(add_rule, 40, ANYONE, STORMY),
    ACTION(let_held_go, 10, ANYONE, STORMY),
    ACTION(lose_message, 30, ANYONE, STORMY),
    ACTION(duplicate_message, 30, ANYONE, STORMY),
    ACTION(reorder_messages, 30, ANYONE, STORMY),
    ACTION(corrupt_message, 15, ANYONE, STORMY),
    ACTION(send_any_s1ap, 5, CELL, STORMY),
    ACTION(cross_with_handover, 30, PHONE | UE | CELL, STORMY),
    ACTION(restart_enb, 3, CELL, BUSY),
    ACTION(cut_link, 2, ENB, STORMY),
    ACTION(replace_enb, 2, ANYONE, STORMY),
    ACTION(replace_ue, 3, ANYONE, STORMY),
    ACTION(forget_ues, 1, ANYONE, STORMY),
    ACTION(toggle_overload, 2, ANYONE, STORMY),
    ACTION(jump_in_time, 8, ANYONE, STORMY),
    {0},
};
