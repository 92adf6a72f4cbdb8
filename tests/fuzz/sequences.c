/*
 * A whole side, fed sequences of messages. The other side is the real one, so keys, counts and ids
 * are right: the input tells it what to do, and what to send besides or in place of its own
 * messages. An input is records with SEPARATOR between them, each a verb, a subject and a rest.
 */
#include "s1ap/types.h"
#include "tests/fuzz/fuzz.h"
#include "tests/simulation/actions.h"
#include "tests/simulation/invariants.h"

#define SEPARATOR "\xfa\xce\xde"

enum verb {
    ACT,          /* the rest is the dice of a random action */
    WAIT,         /* for 2^N times 100 ms */
    SEND_NAS,     /* plain, and then protected as the subject says */
    SEND_S1AP,    /* with the ids of the UE's connection, unless the subject says otherwise */
    REPLACE_NAS,  /* the next message of that type, before it is protected */
    REPLACE_S1AP, /* the next message of that type, whose ids it takes */
    VERBS
};

/* A subject has a UE and an eNB in its low bits. A verb has how many letters then arrive. */
enum { UES = 2, ENBS = 2, VERB_BITS = 3, RECORDS_MAX = 24, LETTERS_MAX = 200 };

struct replacement {
    struct patch patch;
    struct bytes plain;
};

static struct play {
    struct world *world;
    enum direction direction; /* of the messages that the input makes */
    struct bytes s1ap;        /* waits to replace another */
    struct replacement replacements[RECORDS_MAX];
    size_t replacement_count;
} play;

static enum s1ap_message read_pdu(struct bytes octets, struct s1ap_pdu *pdu)
{
    static uint8_t scratch[1 << 18];
    struct arena arena = ARENA_ON(scratch);
    s1ap_decode(octets, &arena, pdu);
    return pdu->type;
}

/* The octets as they are, if they cannot be coded again. */
static struct bytes with_ids(struct bytes octets, struct s1ap_ue_ids ids)
{
    static uint8_t coded[1 << 16];
    struct s1ap_pdu pdu;
    struct writer out = WRITER_ON(coded);
    const struct s1ap_type *type = s1ap_type_of(read_pdu(octets, &pdu));
    for (unsigned i = 0; i < type->ies.count; i++) {
        const struct s1ap_type *kind = type->ies.items[i].type;
        uint32_t *id = (uint32_t *)s1ap_ie_value(&pdu, type, i);
        if (id && kind == &s1ap_mme_ue_id_type && ids.has_mme_ue_id)
            *id = ids.mme_ue_id;
        if (id && kind == &s1ap_enb_ue_id_type && ids.has_enb_ue_id)
            *id = ids.enb_ue_id;
    }
    return s1ap_encode(&pdu, &out) ? written(&out) : octets;
}

static struct bytes replace_s1ap(struct world *world UNUSED, const struct letter *letter)
{
    struct bytes original = {letter->octets, letter->size}, wanted = play.s1ap;
    struct s1ap_pdu pdu;
    if (wanted.size < 2 || letter->errand != (play.direction == UPLINK ? TO_MME : TO_ENB) ||
        original.size < 2 || memcmp(original.data, wanted.data, 2) != 0)
        return original;
    play.s1ap = NO_HEAD;
    read_pdu(original, &pdu);
    return with_ids(wanted, s1ap_ue_ids(&pdu));
}

static void send_s1ap(const struct cast *cast, unsigned manner, struct bytes pdu)
{
    const struct connection *connection = cast->ue ? cast->ue->connection : NULL;
    const struct enb *enb = connection && manner % 4 < 2 ? connection->enb : cast->enb;
    if (connection && manner % 4 < 3)
        pdu = with_ids(pdu, (struct s1ap_ue_ids){true, manner % 4 != 1, pool_handle(connection),
                                                 connection->enb_ue_id});
    if (enb)
        world_post(cast->world, play.direction == UPLINK ? TO_MME : TO_ENB, enb->link,
                   manner / 4 % 2, pdu, NO_HEAD);
}

static void send_nas(const struct cast *cast, unsigned manner, struct bytes plain)
{
    int header = manner % 8 > NAS_PARTLY_CIPHERED + 1 ? -1 : (int)(manner % 8) - 1;
    if (play.direction == UPLINK && cast->phone)
        sim_send_nas(cast->phone, plain, header, NULL);
    else if (play.direction == DOWNLINK && cast->ue)
        mme_send_nas(cast->ue, &(struct nas_request){plain, .header = header}, NULL);
}

static bool apply_replacement(const struct patch *patch, const char *message UNUSED,
                              enum direction direction UNUSED, struct bytes plain UNUSED,
                              struct writer *out, struct error *error UNUSED)
{
    write_bytes(out, ((const struct replacement *)patch)->plain);
    return true;
}

static void keep_replacement(struct patch *patch UNUSED)
{
}

static void replace_nas(struct bytes plain)
{
    struct replacement *replacement = &play.replacements[play.replacement_count++];
    *replacement = (struct replacement){{apply_replacement, keep_replacement}, plain};
    struct rule_request rule = {
        .side = play.direction == UPLINK ? SIDE_SIM : SIDE_MME,
        .enb = NO_ENB,
        .direction = (enum rule_direction)play.direction,
        .message = nas_type_name(nas_peek_type(plain, play.direction)),
        .times = 1,
        .probability = 1,
        .action = RULE_PATCH,
        .patch = &replacement->patch,
    };
    rules_add(&play.world->control.rules, &rule, NULL);
}

static void deliver(unsigned max)
{
    check_invariants(play.world);
    for (; max && world_next_letter(play.world); max--) {
        world_deliver(play.world, world_next_letter(play.world));
        check_invariants(play.world);
    }
}

static void perform(struct bytes record)
{
    struct world *world = play.world;
    struct reader in = reader_on(record);
    uint8_t first = read_u8(&in), subject = read_u8(&in);
    enum verb verb = first % (1 << VERB_BITS) % VERBS;
    struct cast cast = cast_for(world, subject % UES, subject / UES % ENBS);
    unsigned manner = subject / UES / ENBS;
    struct bytes rest = read_rest(&in);
    if (verb == ACT) {
        world->dice = (struct dice){reader_on(rest), subject};
        act_at_random(world, NULL);
    } else if (verb == WAIT) {
        wheel_advance(&world->control.wheel,
                      control_now(&world->control) + (MILLISECONDS(100) << subject % 17));
    } else if (verb == SEND_NAS) {
        send_nas(&cast, manner, rest);
    } else if (verb == SEND_S1AP) {
        send_s1ap(&cast, manner, rest);
    } else if (verb == REPLACE_NAS) {
        replace_nas(rest);
    } else {
        play.s1ap = rest;
    }
    deliver(first >> VERB_BITS ? (first >> VERB_BITS) - 1U : LETTERS_MAX);
}

static void open_play(bool secured, enum direction direction)
{
    play = (struct play){secured ? attached_world(UES) : world_new(1, ENBS, UES),
                         .direction = direction};
    play.world->weather = STORMY;
    play.world->tamper = replace_s1ap;
}

static void run(bool secured, enum direction direction, struct bytes input)
{
    open_play(secured, direction);
    struct reader in = reader_on(input);
    for (int count = 0; in.left && count < RECORDS_MAX; count++) {
        const uint8_t *end = memmem(in.at, in.left, SEPARATOR, strlen(SEPARATOR));
        perform(read_bytes(&in, end ? (size_t)(end - in.at) : in.left));
        read_bytes(&in, strlen(SEPARATOR));
    }
    perform(OCTETS(WAIT, 9));
    world_free(play.world);
}

/* Seeds: random actions, in which a message is replaced by itself; and single messages. */

enum { SCRIPTS = 150, SCRIPT_ACTIONS = 6, SEEDS_PER_TYPE = 2 };

static struct sowing {
    enum direction direction;
    struct writer script; /* the records so far */
    struct bytes action;  /* the one under way */
    struct index seen;
} sowing;

static uint64_t sow_replacement(void *context UNUSED, const struct event *event)
{
    uint8_t buffer[2048];
    uint64_t count = index_get(&sowing.seen, (uintptr_t)event->name);
    bool is_message = event->type == EVENT_NAS || event->type == EVENT_S1AP;
    if (!is_message || event->direction != sowing.direction || event->side != SIDE_MME ||
        count == SEEDS_PER_TYPE)
        return 1;
    index_set(&sowing.seen, (uintptr_t)event->name, count + 1);
    struct writer out = WRITER_ON(buffer);
    write_bytes(&out, OCTETS(event->type == EVENT_NAS ? REPLACE_NAS : REPLACE_S1AP, 0));
    write_bytes(&out, event->payload);
    write_bytes(&out, bytes_of_text(SEPARATOR));
    write_bytes(&out, sowing.action);
    sow(written(&sowing.script), written(&out));
    return 1;
}

static void sow_script(bool secured, struct dice *dice)
{
    static uint8_t script[1024];
    open_play(secured, sowing.direction);
    play.world->onlooker.event = sow_replacement;
    sowing.script = WRITER_ON(script);
    for (int i = 0; i < SCRIPT_ACTIONS; i++) {
        uint8_t record[16] = {ACT};
        for (size_t at = 1; at < sizeof record; at++)
            record[at] = roll(dice, 256);
        sowing.action = BYTES_OF(record);
        perform(sowing.action);
        write_bytes(&sowing.script, sowing.action);
        write_bytes(&sowing.script, bytes_of_text(SEPARATOR));
    }
    sow(written(&sowing.script), NO_HEAD);
    play.world->onlooker.event = NULL;
    world_free(play.world);
}

static void sow_nas(enum direction direction, struct bytes octets)
{
    if (direction == sowing.direction)
        sow(OCTETS(SEND_NAS, 0), octets);
}

static void sow_s1ap(enum direction direction, struct bytes octets)
{
    if (direction == sowing.direction)
        sow(OCTETS(SEND_S1AP, 0), octets);
}

static void make_seeds(bool secured, enum direction direction)
{
    struct dice dice = {0};
    sowing = (struct sowing){.direction = direction};
    for (int i = 0; i < SCRIPTS; i++)
        sow_script(secured, &dice);
    index_destroy(&sowing.seen);
    each_sample(EVENT_NAS, sow_nas);
    each_sample(EVENT_S1AP, sow_s1ap);
}

#define TARGET(symbol, name, secured, direction)                                                   \
    static void run_##symbol(struct bytes input)                                                   \
    {                                                                                              \
        run(secured, direction, input);                                                            \
    }                                                                                              \
    static void sow_##symbol(void)                                                                 \
    {                                                                                              \
        make_seeds(secured, direction);                                                            \
    }                                                                                              \
    const struct target symbol = {name, run_##symbol, sow_##symbol}

TARGET(mme_target, "mme", false, UPLINK);
TARGET(secured_mme_target, "mme-secured", true, UPLINK);
TARGET(ran_target, "ran", true, DOWNLINK);
