#include "rest/events_reader.h"

#include "control/rule_check.h"
#include "control/trace/event_names.h"
#include "lib/base/text.h"
#include "nas/schema.h"
#include "nas/sms/relay.h"
#include "rest/event_filter.h"
#include "rest/rule_contents.h"
#include "s1ap/procedures.h"

/* In units of one event that is passed over. A turn's work takes about a millisecond. */
enum { TURN_BUDGET = 50000, COST_OF_EVENT = 1000, COST_OF_OCTET = 2, COST_OF_DECODING = 20 };
enum { NOT_GIVEN = -1 };

struct args {
    struct event_filter filter;
    char types[128];
    json_t *fields; /* JSON as text */
    int64_t after, last;
};

static const struct choice sides[] = {
    {"mme", SIDE_MME}, {"sim", SIDE_SIM}, {"both", ANY_VALUE}, {0}};

const struct field events_query[] = {
    {FIELD(struct args, after, integer), .max = INT64_MAX},
    {FIELD(struct args, last, integer), .max = INT64_MAX},
    {FIELD_AS("imsi", struct args, filter.imsi, imsi)},
    {FIELD_AS("enb", struct args, filter.enb, integer), .max = NO_ENB - 1},
    {FIELD_AS("type", struct args, types, text), .min = 1},
    {FIELD_AS("side", struct args, filter.side, choice), .choices = sides},
    {FIELD_AS("direction", struct args, filter.direction, choice), .names = direction_names},
    {FIELD_AS("message", struct args, filter.messages, text), .min = 1},
    {FIELD(struct args, fields, json)},
    {0},
};

const struct field trace_query[] = {
    {FIELD(struct args, after, integer), .max = INT64_MAX},
    {FIELD_AS("imsi", struct args, filter.imsi, imsi)},
    {FIELD_AS("enb", struct args, filter.enb, integer), .max = NO_ENB - 1},
    {0},
};

static bool is_listed(const char *list, const char *name)
{
    size_t size = strlen(name);
    for (const char *at = list; size && (at = strstr(at, name)); at += size)
        if ((at == list || at[-1] == ',') && (at[size] == '\0' || at[size] == ','))
            return true;
    return false;
}

static bool read_names(struct args *args, struct error *error)
{
    struct event_filter *filter = &args->filter;
    if (!event_filter_read_types(args->types, &filter->types, error))
        return fault_at_key(error, "type");
    filter->types = filter->types ? filter->types : EVENT_TYPES_ALL;
    if (!filter->messages[0])
        return true;
    for (enum nas_type type = NAS_FIRST_ESM; type < NAS_FIRST_TC; type++)
        filter->names_carried |= is_listed(filter->messages, nas_type_name(type));
    for (const struct choice *sms = sms_cp_names; sms->name; sms++)
        filter->names_carried |= is_listed(filter->messages, sms->name);
    return event_filter_check_names(filter->messages, filter->types, error) ||
           fault_at_key(error, "message");
}

/* Refuses a direction in which the message never goes, and an IMSI if it is about no UE. */
static bool check_possible(const struct event_filter *filter, struct error *error)
{
    /* The journal, like the virtual side, knows the UE of an Initial UE Message. */
    struct rule rule = {.is = {.side = SIDE_SIM,
                               .message = filter->messages,
                               .direction = RULE_EITHER,
                               .probability = 1,
                               .action = RULE_DROP}};
    if (filter->direction != ANY_VALUE)
        rule.is.direction = filter->direction == UPLINK ? RULE_UPLINK : RULE_DOWNLINK;
    if (filter->imsi)
        imsi_format(filter->imsi, rule.is.imsi);
    if (rule_check(&rule, error))
        return true;
    bool is_of_imsi = strcmp(error->pointer, "/match/imsi") == 0;
    text_copy(error->pointer, sizeof error->pointer, is_of_imsi ? "/imsi" : "/direction");
    return false;
}

/* They are those of a rule's match, and so are checked and matched in the same way. */
static bool read_fields(struct event_filter *filter, const json_t *text, struct error *error)
{
    struct rule_request rule = {.message = filter->messages, .direction = RULE_EITHER};
    bool is_s1ap = s1ap_message_named(rule.message) != S1AP_UNKNOWN_MESSAGE;
    if (!is_s1ap && !nas_type_named(rule.message, UPLINK) &&
        !nas_type_named(rule.message, DOWNLINK) && !sms_cp_name_like(rule.message))
        return invalid_at("/fields",
                          "fields need a \"message\" that names one NAS or S1AP message");
    if (!check_possible(filter, error))
        return false;
    json_t *json = json_loads(json_string_value(text), JSON_REJECT_DUPLICATES, NULL);
    bool taken = rule_take_fields(&rule, json, error);
    json_decref(json);
    filter->condition = rule.condition;
    filter->types &= 1U << (is_s1ap ? EVENT_S1AP : EVENT_NAS);
    return taken || fault_at_key(error, "fields");
}

/* A cursor, and a browser's Last-Event-ID, go on from an earlier reply: so they win. */
static bool find_start(struct events_reader *reader, const struct args *args, struct error *error)
{
    uint64_t latest = journal_last(reader->journal), resumed;
    if (args->after != NOT_GIVEN && args->last != NOT_GIVEN)
        return refuse_at(error, ERROR_INVALID, "/last", "give either after or last, not both");
    if (text_to_uint(request_header(reader->request, "Last-Event-ID"), UINT64_MAX, &resumed)) {
        reader->after = resumed <= latest ? resumed : 0; /* else it is from an earlier process */
    } else if (reader->request->cursor) {
        reader->after = reader->request->cursor;
    } else if (args->last != NOT_GIVEN) {
        reader->after = latest;
        reader->rewind = args->last;
    } else {
        reader->after = MAX(args->after, 0);
    }
    if (reader->after > latest)
        return refuse_at(error, ERROR_INVALID, "/after",
                         "the latest event is number %llu; for events from now on, use last=0",
                         (unsigned long long)latest);
    return true;
}

static void wake(struct journal_waiter *waiter)
{
    request_wake(CONTAINER_OF(waiter, struct events_reader, waiter)->request);
}

void *events_reader_open(struct request *request, size_t size, void (*release)(struct request *),
                         struct error *error)
{
    int side = request->backend->mme ? EACH_ONCE : ANY_VALUE;
    struct args args = {.filter = {.enb = NO_ENB, .side = side, .direction = ANY_VALUE},
                        .after = NOT_GIVEN,
                        .last = NOT_GIVEN};
    if (!request_query(request, &args, error) || !read_names(&args, error))
        return NULL;
    struct events_reader *reader = request_keep(request, size, release);
    if (!reader) {
        (void)out_of_memory(error);
        return NULL;
    }
    *reader = (struct events_reader){.request = request,
                                     .journal = request->backend->journal,
                                     .waiter.wake = wake,
                                     .filter = args.filter};
    bool is_sound = find_start(reader, &args, error) &&
                    (!args.fields || read_fields(&reader->filter, args.fields, error));
    return is_sound ? reader : NULL;
}

void events_reader_close(struct request *request)
{
    struct events_reader *reader = request->state;
    journal_stop_waiting(&reader->waiter);
    if (reader->filter.condition)
        reader->filter.condition->destroy(reader->filter.condition);
}

static bool is_of_side(int side, const struct event *event)
{
    const unsigned on_both = 1U << EVENT_S1AP | 1U << EVENT_NAS | 1U << EVENT_STATE |
                             1U << EVENT_PROCEDURE | 1U << EVENT_DATA;
    if (side == EACH_ONCE)
        return event->side == SIDE_MME || !(on_both >> event->type & 1);
    return side == ANY_VALUE || side == event->side;
}

/* As in a rule, a NAS message also goes by the name of the ESM or SMS message that it carries. */
static bool is_named(struct events_reader *reader, const struct event *event)
{
    const struct event_filter *filter = &reader->filter;
    if (!filter->messages[0] || is_listed(filter->messages, event->name))
        return true;
    if (!filter->names_carried || event->type != EVENT_NAS)
        return false;
    struct nas_decoded decoded;
    const struct nas_message *message =
        nas_decode_valid(&decoded, event->payload, event->direction);
    enum nas_type carried =
        message ? nas_peek_type(nas_esm_container(message), event->direction) : 0;
    reader->budget -= COST_OF_DECODING;
    const char *name = carried ? nas_type_name(carried) : message ? sms_cp_name_in(message) : NULL;
    return name && is_listed(filter->messages, name);
}

static bool has_fields(struct events_reader *reader, const struct event *event)
{
    const struct condition *condition = reader->filter.condition;
    if (!condition)
        return true;
    reader->budget -= COST_OF_EVENT + COST_OF_OCTET * (long)event->payload.size;
    return condition->fits(condition, reader->filter.messages, event->direction, event->payload);
}

static bool is_wanted(struct events_reader *reader, const struct event *event)
{
    const struct event_filter *filter = &reader->filter;
    return (!filter->imsi || filter->imsi == event->imsi) &&
           (filter->enb == NO_ENB || filter->enb == event->enb) &&
           filter->types >> event->type & 1 && is_of_side(filter->side, event) &&
           (filter->direction == ANY_VALUE ||
            (event_has_direction(event) && filter->direction == event->direction)) &&
           is_named(reader, event) && has_fields(reader, event);
}

void events_reader_begin_turn(struct events_reader *reader)
{
    for (reader->budget = TURN_BUDGET; reader->rewind && reader->budget > 0; reader->budget--) {
        const struct event *event = journal_find(reader->journal, reader->after);
        if (!event) {
            reader->rewind = 0;
            break;
        }
        reader->rewind -= is_wanted(reader, event);
        reader->after--;
    }
    reader->missed += journal_catch_up(reader->journal, &reader->after);
}

uint64_t events_reader_next(struct events_reader *reader)
{
    for (; reader->budget > 0 && !events_reader_is_at_end(reader); reader->budget--) {
        const struct event *event = journal_find(reader->journal, ++reader->after);
        if (is_wanted(reader, event)) {
            reader->budget -= COST_OF_EVENT + COST_OF_OCTET * (long)event->payload.size;
            return reader->after;
        }
    }
    return 0;
}

void events_reader_wait(struct events_reader *reader)
{
    journal_wait(reader->journal, &reader->waiter);
}
