#include "tests/unit/sim/field.h"

#include <stdlib.h>

/* An association. Each end is NULL once it has gone. */
struct wire {
    struct list node;
    struct mme *mme;
    struct sim_link *link;
    struct enb *enb;
};

enum errand { OPEN, CLOSE, TO_MME, TO_ENB, TO_GATEWAY, TO_TUNNEL };

struct letter {
    struct list node;
    enum errand errand;
    struct wire *wire;
    uint16_t stream;
    size_t size;
    uint8_t octets[];
};

static const struct endpoint here = {{4, {127, 0, 0, 1}}, 2152};

static void post(struct field *field, enum errand errand, struct wire *wire, uint16_t stream,
                 struct bytes head, struct bytes rest)
{
    struct letter *letter = malloc(sizeof *letter + head.size + rest.size);
    if (!letter)
        abort();
    *letter = (struct letter){{0}, errand, wire, stream, head.size + rest.size};
    struct writer out = writer_on(letter->octets, letter->size);
    write_bytes(&out, head);
    write_bytes(&out, rest);
    list_append(&field->queue, &letter->node);
}

#define NOTHING ((struct bytes){0})

static void *connect_wire(void *context, struct sim_link *link, size_t mme)
{
    struct field *field = context;
    struct wire *wire = field->unreachable ? NULL : calloc(1, sizeof *wire);
    field->connects++;
    if (wire) {
        *wire = (struct wire){.mme = field->mmes[mme], .link = link};
        list_append(&field->wires, &wire->node);
        post(field, OPEN, wire, 0, NOTHING, NOTHING);
    }
    return wire;
}

static void enb_sends(void *field, void *wire, uint16_t stream, struct bytes pdu)
{
    post(field, TO_MME, wire, stream, pdu, NOTHING);
}

static void mme_sends(void *field, void *wire, uint16_t stream, struct bytes pdu)
{
    post(field, TO_ENB, wire, stream, pdu, NOTHING);
}

static void enb_closes(void *field, void *wire)
{
    ((struct wire *)wire)->link = NULL;
    post(field, CLOSE, wire, 0, NOTHING, NOTHING);
}

static void mme_closes(void *field, void *wire)
{
    ((struct wire *)wire)->enb = NULL;
    post(field, CLOSE, wire, 0, NOTHING, NOTHING);
}

static void enb_tunnels(void *field, const struct endpoint *to UNUSED, struct bytes header,
                        struct bytes payload)
{
    post(field, TO_GATEWAY, NULL, 0, header, payload);
}

static void gateway_tunnels(void *field, const struct gtpu_route *route UNUSED, struct bytes header,
                            struct bytes payload)
{
    post(field, TO_TUNNEL, NULL, 0, header, payload);
}

static void cut(struct wire *wire)
{
    struct wire ends = *wire;
    wire->enb = NULL;
    wire->link = NULL;
    if (ends.enb)
        mme_link_down(ends.enb);
    if (ends.link)
        sim_link_down(ends.link);
}

static void reach_enb(struct field *field, const struct letter *letter, struct bytes octets)
{
    static uint8_t scratch[1 << 16], changed[1 << 16];
    struct arena arena = ARENA_ON(scratch);
    struct writer out = WRITER_ON(changed);
    struct s1ap_pdu pdu;
    if (field->tamper) {
        s1ap_decode(octets, &arena, &pdu);
        field->tamper(&pdu);
        ck_assert(s1ap_encode(&pdu, &out));
        octets = written(&out);
    }
    sim_receive(letter->wire->link, letter->stream, octets);
}

static void deliver(struct field *field, const struct letter *letter)
{
    struct wire *wire = letter->wire;
    struct bytes octets = {letter->octets, letter->size};
    if (letter->errand == TO_GATEWAY) {
        mme_receive_gtpu(field->mmes[0], &(struct gtpu_route){here.ip, here}, octets);
    } else if (letter->errand == TO_TUNNEL) {
        sim_receive_gtpu(field->sim, &here, octets);
    } else if (letter->errand == CLOSE) {
        cut(wire);
    } else if (letter->errand == OPEN && wire->link) {
        wire->enb = mme_link_up(wire->mme, wire, &here, &here, 4);
        sim_link_up(wire->link, 4);
    } else if (letter->errand == TO_MME && wire->enb) {
        mme_receive(wire->enb, letter->stream, octets);
    } else if (letter->errand == TO_ENB && wire->link) {
        reach_enb(field, letter, octets);
    }
}

void field_step(struct field *field, size_t max)
{
    while (max-- && !list_is_empty(&field->queue)) {
        struct letter *letter = CONTAINER_OF(field->queue.next, struct letter, node);
        field->queue.next = letter->node.next;
        field->queue.next->previous = &field->queue;
        deliver(field, letter);
        free(letter);
    }
}

void field_run(struct field *field)
{
    field_step(field, 1000000);
    ck_assert_msg(list_is_empty(&field->queue), "the two sides never fall silent");
}

void field_wait(struct field *field, usec duration)
{
    struct wheel *wheel = &field->control.wheel;
    field_run(field);
    for (usec end = wheel->now + duration; wheel->now < end; field_run(field))
        wheel_advance(wheel, MIN(MAX(wheel_next(wheel), wheel->now + 1000), end));
}

void field_cut(struct field *field)
{
    LIST_EACH(struct wire, wire, &field->wires, node)
        cut(wire);
}

static struct mme *make_mme(struct field *field, size_t number)
{
    static struct mme_config config;
    struct mme_hooks hooks = {field, mme_sends, mme_closes, .send_gtpu = gateway_tunnels};
    mme_config_defaults(&config, 0);
    config.mme_code = number + 1;
    config.relative_capacity = 10 + 20 * number;
    struct mme *mme = mme_new(&field->control, &field->hss[number], &config, &hooks, NULL);
    ck_assert_ptr_nonnull(mme);
    hss_init(mme->hss, mme->gateway);
    ck_assert(subscribers_add_built_in(mme->hss, NULL));
    gateway_set_s1u(mme->gateway, &here.ip, false);
    return mme;
}

void field_open(struct field *field, size_t mme_count, uint64_t seed)
{
    struct random random;
    memset(field, 0, sizeof *field);
    random_from_seed(&random, seed);
    control_init(&field->control, SECONDS(1700000000), &random, (struct observer){0});
    list_init(&field->queue);
    list_init(&field->wires);
    for (size_t i = 0; i < mme_count; i++)
        field->mmes[i] = make_mme(field, i);
    field->sim = sim_new(
        &field->control, &(struct sim_config){mme_count, .gtpu_address = here.ip},
        &(struct sim_hooks){field, connect_wire, enb_sends, enb_closes, .send_gtpu = enb_tunnels},
        NULL);
    ck_assert_ptr_nonnull(field->sim);
}

void field_close(struct field *field)
{
    rules_clear(&field->control.rules);
    sim_free(field->sim);
    for (size_t i = 0; i < FIELD_MMES && field->mmes[i]; i++) {
        hss_destroy(&field->hss[i]);
        mme_free(field->mmes[i]);
    }
    control_destroy(&field->control);
    LIST_EACH(struct letter, letter, &field->queue, node)
        free(letter);
    LIST_EACH(struct wire, wire, &field->wires, node)
        free(wire);
}

struct sim_enb *field_enb(struct field *field, uint16_t tac)
{
    struct sim_enb_options options;
    sim_enb_defaults(&options);
    options.tai.tac = tac;
    struct sim_enb *enb = sim_add_enb(field->sim, &options, NULL);
    field_run(field);
    return enb;
}

struct sim_ue *field_ue(struct field *field, unsigned number)
{
    struct sim_ue_options options;
    imsi_t base;
    sim_ue_defaults(&options);
    imsi_parse("001010000000000", &base);
    return sim_add_ue(field->sim, base + number, &options, NULL, NULL);
}

enum result field_result(struct field *field, const struct procedure *procedure)
{
    ck_assert_ptr_nonnull(procedure);
    field_run(field);
    return procedure->outcome.result;
}

struct sim_ue *field_attached_ue(struct field *field, unsigned number)
{
    struct sim_ue *ue = field_ue(field, number);
    ck_assert_int_eq(field_result(field, sim_attach(ue, &(struct sim_attach_request){0}, NULL)),
                     RESULT_SUCCESS);
    return ue;
}

void field_drop(struct field *field, enum side side, const char *message)
{
    struct rule_request rule = {side,    .enb = NO_ENB,    .direction = RULE_EITHER,
                                message, .probability = 1, .action = RULE_DROP};
    ck_assert_ptr_nonnull(rules_add(&field->control.rules, &rule, NULL));
}
