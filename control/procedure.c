#include "control/procedure.h"

#include "control/control.h"
#include "lib/base/copy.h"

const char *procedure_type_name(enum procedure_type type)
{
#define X(id, name) name,
    static const char *const names[] = {PROCEDURE_TYPES(X)};
#undef X
    return names[type];
}

const char *result_name(enum result result)
{
    static const char *const names[] = {"pending", "success", "rejected", "timeout", "aborted"};
    return names[result];
}

void procedures_init(struct procedures *procedures)
{
    *procedures = (struct procedures){0};
    pool_init(&procedures->pool, sizeof(struct procedure));
    list_init(&procedures->pending);
    list_init(&procedures->history[false]);
    list_init(&procedures->history[true]);
}

static void discard(struct procedures *procedures, struct procedure *procedure)
{
    LIST_EACH(struct procedure_watcher, watcher, &procedure->watchers, node)
        procedure_unwatch(watcher);
    list_remove(&procedure->node);
    index_remove(&procedures->by_id, procedure->id);
    bytes_free(&procedure->answer);
    free(procedure->traffic);
    for (size_t i = 0; procedure->warning && i < procedure->warning->count; i++)
        bytes_free(&procedure->warning->enbs[i].answer);
    free(procedure->warning);
    pool_give(&procedures->pool, procedure);
}

static void trim_history(struct procedures *procedures, bool requested, uint32_t max)
{
    struct list *history = &procedures->history[requested];
    for (; procedures->history_count[requested] > max; procedures->history_count[requested]--)
        discard(procedures, CONTAINER_OF(history->next, struct procedure, node));
}

void procedures_forget(struct procedures *procedures)
{
    trim_history(procedures, false, 0);
    trim_history(procedures, true, 0);
}

void procedures_destroy(struct procedures *procedures)
{
    POOL_EACH(struct procedure, procedure, &procedures->pool)
        discard(procedures, procedure);
    index_destroy(&procedures->by_id);
    pool_destroy(&procedures->pool);
}

struct procedure *procedure_begin(struct control *control, enum side side, enum procedure_type type,
                                  imsi_t imsi, uint32_t enb)
{
    struct procedures *procedures = &control->procedures;
    trim_history(procedures, false, PROCEDURE_HISTORY);
    trim_history(procedures, true, PROCEDURE_HISTORY);
    struct procedure *procedure = pool_take(&procedures->pool);
    if (!procedure)
        return NULL;
    if (!index_put(&procedures->by_id, procedures->last_id + 1, procedure)) {
        pool_give(&procedures->pool, procedure);
        return NULL;
    }
    procedure->control = control;
    procedure->id = ++procedures->last_id;
    procedure->imsi = imsi;
    procedure->enb = enb;
    procedure->type = type;
    procedure->side = side;
    procedure->started = control_now(control);
    list_init(&procedure->watchers);
    list_append(&procedures->pending, &procedure->node);
    procedures->pending_count++;
    return procedure;
}

static void announce(struct procedure *procedure)
{
    struct control *control = procedure->control;
    struct event event = {
        .type = EVENT_PROCEDURE,
        .side = procedure->side,
        .ebi = procedure->ebi,
        .enb = procedure->enb,
        .imsi = procedure->imsi,
        .name = procedure_type_name(procedure->type),
        .procedure = {procedure->id, MIN(procedure->ended - procedure->started, UINT32_MAX),
                      procedure->outcome.result, procedure->outcome.cause},
    };
    control_emit(control, &event);
    /* Not LIST_EACH, since a handler may cancel other watchers. */
    struct procedure_watcher *watcher;
    while ((watcher = LIST_FRONT(&procedure->watchers, struct procedure_watcher, node))) {
        procedure_unwatch(watcher);
        watcher->ended(watcher, procedure);
    }
}

void procedure_watch(struct procedure *procedure, struct procedure_watcher *watcher,
                     procedure_handler *ended)
{
    procedure_unwatch(watcher);
    watcher->ended = ended;
    if (procedure->outcome.result == RESULT_PENDING)
        list_append(&procedure->watchers, &watcher->node);
    else
        ended(watcher, procedure);
}

void procedure_end(struct procedure **reference, struct outcome outcome)
{
    struct procedure *procedure = *reference;
    if (!procedure)
        return;
    *reference = NULL;
    struct procedures *procedures = &procedure->control->procedures;
    procedure->outcome = outcome;
    procedure->ended = control_now(procedure->control);
    list_remove(&procedure->node);
    procedures->pending_count--;
    list_append(&procedures->history[procedure->requested], &procedure->node);
    procedures->history_count[procedure->requested]++;
    announce(procedure);
}

void procedure_keep_answer(struct procedure *procedure, struct bytes answer)
{
    if (procedure)
        bytes_keep(&procedure->answer, answer);
}

void procedure_retransmitted(struct procedure *procedure)
{
    if (procedure)
        procedure->retransmissions++;
}

struct procedure *procedure_find(const struct control *control, uint64_t id)
{
    return index_find(&control->procedures.by_id, id);
}
