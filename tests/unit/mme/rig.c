#include "tests/unit/mme/rig.h"

#include <stdlib.h>

struct block {
    struct list node;
    _Alignas(16) uint8_t octets[];
};

struct letter {
    struct list node;
    uint16_t stream;
    struct bytes octets;
};

struct tally {
    enum event_type type;
    const char *name;
    int count;
};

static struct control control;
static struct mme *mme;
static struct hss hss;
static struct list blocks = {&blocks, &blocks}, datagrams = {&datagrams, &datagrams};
static struct tally tallies[512];

void *scratch(size_t size)
{
    struct block *block = calloc(1, sizeof *block + size);
    if (!block)
        abort();
    list_append(&blocks, &block->node);
    return block->octets;
}

static void post(struct list *box, uint16_t stream, struct bytes head, struct bytes rest)
{
    struct letter *letter = scratch(sizeof *letter);
    struct writer out = writer_on(scratch(head.size + rest.size), head.size + rest.size);
    write_bytes(&out, head);
    write_bytes(&out, rest);
    letter->stream = stream;
    letter->octets = written(&out);
    list_append(box, &letter->node);
}

static struct letter *collect(struct list *box)
{
    struct letter *letter = LIST_FRONT(box, struct letter, node);
    if (letter)
        list_remove(&letter->node);
    return letter;
}

/* With MMEMU_SENT_LOG, all that the MME sends is kept, for a black-box test to show to tshark. */
static void log_sent(struct bytes pdu)
{
    const char *path = getenv("MMEMU_SENT_LOG");
    FILE *file = path ? fopen(path, "a") : NULL;
    if (file) {
        fprintf(file, "%s %s\n", tcase_name(), hex_of(pdu));
        fclose(file);
    }
}

static void deliver(void *context UNUSED, void *link, uint16_t stream, struct bytes pdu)
{
    log_sent(pdu);
    post(&((struct cell *)link)->inbox, stream, pdu, (struct bytes){0});
}

static void close_link(void *context UNUSED, void *link)
{
    ((struct cell *)link)->closed = true;
}

static void deliver_gtpu(void *context UNUSED, const struct gtpu_route *route UNUSED,
                         struct bytes header, struct bytes payload)
{
    post(&datagrams, 0, header, payload);
}

struct bytes next_gtpu(void)
{
    struct letter *letter = collect(&datagrams);
    return letter ? letter->octets : (struct bytes){0};
}

static struct tally *tally_of(enum event_type type, const char *name)
{
    struct tally *tally = tallies;
    while (tally->name && (tally->type != type || strcmp(tally->name, name) != 0))
        tally++;
    tally->type = type;
    tally->name = name;
    return tally;
}

static char findings[4096];

const char *take_findings(void)
{
    char *taken = memcpy(scratch(sizeof findings), findings, sizeof findings);
    findings[0] = '\0';
    return taken;
}

static void keep_finding(const struct event *event)
{
    static const char *const kinds[] = {"deviation", "rate-control-exceeded", "back-off-violated",
                                        "test-mode-violated", NULL};
    size_t used = strlen(findings);
    if (event->type == EVENT_NOTICE && choice_index(kinds, event->name) >= 0)
        snprintf(findings + used, sizeof findings - used, "%s%.*s", used ? "\n" : "",
                 (int)event->payload.size, event->payload.data);
}

static uint64_t count_event(void *context UNUSED, const struct event *event)
{
    keep_finding(event);
    if (event->type == EVENT_NAS && event->nas.discarded)
        tally_of(EVENT_NAS, "discarded")->count++;
    tally_of(event->type, event->name)->count++;
    if (strcmp(event->name, NOTICE_DEFECT) == 0)
        ck_abort_msg("%.*s", (int)event->payload.size, event->payload.data);
    if (getenv("MMEMU_SHOW_EVENTS"))
        fprintf(stderr, "%s %.*s\n", event->name,
                event->type == EVENT_NOTICE ? (int)event->payload.size : 0,
                event->type == EVENT_NOTICE ? (const char *)event->payload.data : "");
    return 0;
}

int events_named(enum event_type type, const char *name)
{
    return tally_of(type, name)->count;
}

/* Under ASan, whatever the MME has not freed by now is reported. */
static void tear_down(void)
{
    rules_clear(&control.rules);
    hss_destroy(&hss);
    mme_free(mme);
    if (control.procedures.pending_count || wheel_next(&control.wheel) != NEVER)
        abort();
    control_destroy(&control);
    LIST_EACH(struct block, block, &blocks, node)
        free(block);
}

struct mme *the_mme(void)
{
    static const struct mme_hooks hooks = {
        .send = deliver, .close = close_link, .send_gtpu = deliver_gtpu};
    static struct mme_config config;
    struct random random;
    if (mme)
        return mme;
    random_from_seed(&random, 1);
    control_init(&control, SECONDS(1800000000), &random, (struct observer){.event = count_event});
    mme_config_defaults(&config, PROFILE_DEFAULT);
    mme = mme_new(&control, &hss, &config, &hooks, NULL);
    hss_init(&hss, mme ? mme->gateway : NULL);
    if (!mme || !subscribers_add_built_in(mme->hss, NULL))
        abort();
    atexit(tear_down);
    return mme;
}

struct mme_config current_config(void)
{
    return the_mme()->config;
}

void configure(const struct mme_config *config)
{
    struct error error;
    ck_assert_msg(mme_configure(the_mme(), config, &error), "%s", error.text);
}

void advance(usec duration)
{
    wheel_advance(&the_mme()->control->wheel, control_now(&control) + duration);
}

const struct procedure *last_procedure(enum procedure_type type)
{
    for (uint64_t id = control.procedures.last_id; id > 0; id--) {
        const struct procedure *procedure = procedure_find(&control, id);
        if (procedure && procedure->type == type)
            return procedure;
    }
    ck_abort_msg("there has been no %s", procedure_type_name(type));
    abort();
}

struct rule *add_rule(struct rule_request request)
{
    struct error error;
    request.enb = NO_ENB;
    request.direction = RULE_EITHER;
    request.probability = 1;
    struct rule *rule = rules_add(&the_mme()->control->rules, &request, &error);
    ck_assert_msg(rule, "%s", error.text);
    return rule;
}

struct cell *cell_connect(uint32_t id, uint16_t streams)
{
    struct endpoint local = {{4, {127, 0, 0, 1}}, 36412}, peer = {{4, {127, 0, 0, 2}}, 5000};
    struct cell *cell = scratch(sizeof *cell);
    list_init(&cell->inbox);
    cell->streams = streams;
    cell->id = (struct s1ap_global_enb_id){TEST_PLMN, {S1AP_ENB_MACRO, id}};
    cell->tai = (struct tai){TEST_PLMN, 1};
    cell->enb = mme_link_up(the_mme(), cell, &local, &peer, streams);
    return cell;
}

void cell_request_setup(struct cell *cell)
{
    enum s1ap_rat_type nb_iot = S1AP_RAT_NB_IOT;
    struct s1ap_supported_ta area = {
        cell->tai.tac, {&cell->tai.plmn, 1}, cell->nb_iot ? &nb_iot : NULL};
    send_s1ap(cell,
              &(struct s1ap_pdu){S1AP_S1_SETUP_REQUEST,
                                 .s1_setup_request = {cell->id, .supported_tas = {&area, 1}}});
}

struct cell *cell_new(uint32_t id)
{
    struct cell *cell = cell_connect(id, 4);
    cell_request_setup(cell);
    expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE);
    return cell;
}

void send_s1ap(struct cell *cell, const struct s1ap_pdu *pdu)
{
    static uint8_t octets[S1AP_PDU_MAX];
    struct writer out = WRITER_ON(octets);
    ck_assert_msg(s1ap_encode(pdu, &out), "%s cannot be coded", s1ap_message_name(pdu->type));
    mme_receive(cell->enb, s1ap_is_ue_associated(pdu), written(&out));
}

const struct s1ap_pdu *next_s1ap(struct cell *cell)
{
    struct letter *letter = collect(&cell->inbox);
    if (!letter)
        return NULL;
    size_t room = 4096 + 32 * letter->octets.size;
    struct arena arena = arena_on(scratch(room), room);
    struct s1ap_pdu *pdu = scratch(sizeof *pdu);
    ck_assert_int_eq(s1ap_decode(letter->octets, &arena, pdu).status, S1AP_OK);
    ck_assert_int_eq(letter->stream != 0, s1ap_is_ue_associated(pdu) && cell->streams > 1);
    cell->stream = letter->stream;
    return pdu;
}

const struct s1ap_pdu *expect_s1ap_at(struct cell *cell, enum s1ap_message type, const char *file,
                                      int line)
{
    const struct s1ap_pdu *pdu = next_s1ap(cell);
    ck_assert_msg((pdu ? pdu->type : S1AP_UNKNOWN_MESSAGE) == type, "%s:%d: expected %s, got %s",
                  file, line, type ? s1ap_message_name(type) : "nothing",
                  pdu ? s1ap_message_name(pdu->type) : "nothing");
    return pdu;
}
