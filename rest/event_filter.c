#include "rest/event_filter.h"

#include "control/control.h"
#include "control/trace/event_names.h"
#include "lib/base/invalid.h"
#include "lib/base/suggest.h"
#include "lib/base/text.h"
#include "mme/config.h"
#include "nas/message.h"
#include "nas/sms/relay.h"
#include "s1ap/procedures.h"
#include "sim/options.h"

enum { ITEM_TEXT = 96 };

static void visit_list(const char *const *names, event_name_visitor *visit, void *context)
{
    for (; *names; names++)
        visit(context, *names);
}

static void visit_timers(event_name_visitor *visit, void *context)
{
    for (int timer = 0; timer < TIMER_COUNT; timer++)
        visit(context, timer_name(timer));
    for (int timer = 0; timer < SIM_TIMER_COUNT; timer++)
        visit(context, sim_timer_name(timer));
    visit(context, "t3324"); /* which the UE asks for, so that it is no setting */
    visit(context, "t3346"); /* whose value the network gives */
    visit(context, "sms_validity");
}

void event_names_visit(unsigned types, event_name_visitor *visit, void *context)
{
    if (types >> EVENT_RULE & 1)
        types |= 1U << EVENT_NAS | 1U << EVENT_S1AP;
    for (int type = 0; types >> EVENT_NAS & 1 && type < NAS_TYPES; type++)
        visit(context, nas_type_name(type));
    for (const struct choice *sms = sms_cp_names; types >> EVENT_NAS & 1 && sms->name; sms++)
        visit(context, sms->name);
    for (int type = 0; types >> EVENT_S1AP & 1 && type < S1AP_MESSAGE_COUNT; type++)
        visit(context, s1ap_message_name(type));
    for (const struct choice *rrc = rrc_messages; types >> EVENT_RRC & 1 && rrc->name; rrc++)
        visit(context, rrc->name);
    for (int type = 0; types >> EVENT_PROCEDURE & 1 && type < PROCEDURE_TYPE_COUNT; type++)
        visit(context, procedure_type_name(type));
    if (types >> EVENT_TIMER & 1)
        visit_timers(visit, context);
    if (types >> EVENT_STATE & 1)
        visit_list(machine_names, visit, context);
    if (types >> EVENT_DATA & 1)
        visit_list(plane_names, visit, context);
    if (types >> EVENT_NOTICE & 1)
        visit_list(notice_kinds, visit, context);
}

struct search {
    const char *name;
    bool found;
};

static void compare(void *context, const char *name)
{
    struct search *search = context;
    search->found |= strcmp(search->name, name) == 0;
}

unsigned event_types_named(const char *name)
{
    unsigned types = 0;
    for (int type = 0; type < EVENT_TYPES; type++) {
        struct search search = {name, false};
        event_names_visit(1U << type, compare, &search);
        types |= (unsigned)search.found << type;
    }
    return types;
}

/* Moves the list's first item into `item`. False if there is none. */
static bool take_item(const char **list, char item[ITEM_TEXT])
{
    *list += strspn(*list, ",");
    size_t size = strcspn(*list, ",");
    text_copy(item, MIN(size + 1, ITEM_TEXT), *list);
    *list += size;
    return size > 0;
}

static void offer(void *suggestion, const char *name)
{
    suggestion_offer(suggestion, name);
}

bool event_filter_read_types(const char *list, unsigned *types, struct error *error)
{
    for (char name[ITEM_TEXT]; take_item(&list, name);) {
        int type = choice_index(event_type_names, name);
        if (type < 0) {
            struct suggestion suggestion = {.given = name};
            visit_list(event_type_names, offer, &suggestion);
            return suggestion_refuse(&suggestion, "type", error);
        }
        *types |= 1U << type;
    }
    return true;
}

bool event_filter_check_names(const char *list, unsigned types, struct error *error)
{
    unsigned possible = 0;
    for (char name[ITEM_TEXT]; take_item(&list, name);) {
        unsigned own = event_types_named(name);
        if (!own) {
            struct suggestion suggestion = {.given = name};
            event_names_visit(types, offer, &suggestion);
            return suggestion_refuse(&suggestion, "name", error);
        }
        possible |= own;
    }
    if (!possible)
        return invalid("give a name, such as attach-request");
    return possible & types || invalid("no event of that type has this name: it is of the type %s",
                                       event_type_names[__builtin_ctz(possible)]);
}
