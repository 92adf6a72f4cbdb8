/* Adding and removing virtual eNBs, and the procedures that they run with all their MMEs. */
#include "sim/enb/enb.h"

#include "sim/ue/ue.h"

bool sim_enb_is_ready(const struct sim_enb *enb)
{
    for (size_t i = 0; i < enb->sim->config.mme_count; i++)
        if (enb->links[i] && enb->links[i]->state == SIM_LINK_READY)
            return true;
    return false;
}

bool venb_check_ready(const struct sim_enb *enb, struct error *error)
{
    return sim_enb_is_ready(enb) ||
           refuse(error, ERROR_CONFLICT, "virtual eNB %u is not set up with an MME",
                  enb->options.id);
}

/* TS 36.413 9.2.1.38: the cell identity starts with the eNB id. This is cell 1. */
struct ecgi venb_ecgi(const struct sim_enb *enb)
{
    static const uint8_t cell_bits[] = {8, 0, 10, 7};
    unsigned bits = cell_bits[enb->options.id_type];
    return (struct ecgi){enb->options.tai.plmn, enb->options.id << bits | (bits != 0)};
}

/* A PLMN that the cell no longer broadcasts gives way to its first. */
struct tai venb_tai(const struct sim_connection *connection)
{
    const struct sim_enb_options *cell = &connection->link->enb->options;
    return plmns_hold(&cell->plmns, connection->plmn)
               ? (struct tai){connection->plmn, cell->tai.tac}
               : cell->tai;
}

bool venb_same_area(const struct sim_enb_options *a, const struct sim_enb_options *b)
{
    struct plmns of_a = sim_enb_plmns(a), of_b = sim_enb_plmns(b);
    return a->tai.tac == b->tai.tac && plmns_equal(&of_a, &of_b);
}

struct s1ap_enb_in_area venb_identity(const struct sim_enb *enb)
{
    const struct sim_enb_options *is = &enb->options;
    return (struct s1ap_enb_in_area){{is->tai.plmn, {is->id_type, is->id}}, is->tai};
}

static void finish(struct sim_enb *enb, struct outcome outcome)
{
    timer_stop(&enb->guard);
    for (size_t i = 0; i < enb->sim->config.mme_count; i++)
        if (enb->links[i])
            enb->links[i]->awaited = false;
    if (enb->proposed && outcome.result == RESULT_SUCCESS)
        enb->options = *enb->proposed;
    free(enb->proposed);
    enb->proposed = NULL;
    procedure_end(&enb->procedure, outcome);
}

static void no_answer(void *control UNUSED, struct timer *timer)
{
    finish(CONTAINER_OF(timer, struct sim_enb, guard), TIMED_OUT("the MME did not answer"));
}

struct procedure *venb_begin(struct sim_enb *enb, enum procedure_type type, struct error *error)
{
    if (enb->procedure)
        return no_procedure(refuse(error, ERROR_CONFLICT, "virtual eNB %u is busy with %s",
                                   enb->options.id, procedure_type_name(enb->procedure->type)));
    enb->procedure = sim_begin(enb->sim, type, venb_subject(enb, 0), error);
    enb->outcome = SUCCEEDED;
    if (enb->procedure)
        timer_start(&enb->sim->control->wheel, &enb->guard, VENB_GUARD_TIME, no_answer);
    return enb->procedure;
}

void venb_answered(struct sim_link *link, enum procedure_type type, struct outcome outcome)
{
    struct sim_enb *enb = link->enb;
    if (!link->awaited || enb->procedure->type != type)
        return;
    link->awaited = false;
    if (outcome.result != RESULT_SUCCESS)
        enb->outcome = outcome;
    for (size_t i = 0; i < enb->sim->config.mme_count; i++)
        if (enb->links[i]->awaited)
            return;
    finish(enb, enb->outcome);
}

static struct procedure *set_up(struct sim_enb *enb, struct error *error)
{
    struct procedure *procedure = venb_begin(enb, PROCEDURE_S1_SETUP, error);
    for (size_t i = 0; procedure && i < enb->sim->config.mme_count; i++) {
        struct sim_link *link = enb->links[i];
        venb_link_close(link);
        link->failures = 0;
        link->awaited = true;
        venb_link_connect(link);
    }
    return procedure;
}

struct procedure *sim_restart_enb(struct sim_enb *enb, struct error *error)
{
    finish(enb, ABORTED("the eNB was restarted"));
    venb_restart_warnings(enb);
    struct procedure *procedure = set_up(enb, error);
    sim_settle(enb->sim);
    return procedure;
}

static bool add_links(struct sim_enb *enb)
{
    for (size_t i = 0; i < enb->sim->config.mme_count; i++) {
        struct sim_link *link = enb->links[i] = pool_take(&enb->sim->links);
        if (!link)
            return false;
        link->enb = enb;
        link->mme = i;
        list_init(&link->connections);
    }
    return true;
}

static uint32_t free_id(struct sim *sim)
{
    while (sim_find_enb(sim, ++sim->last_enb_id))
        continue;
    return sim->last_enb_id;
}

struct sim_enb *sim_add_enb(struct sim *sim, const struct sim_enb_options *options,
                            struct error *error)
{
    struct sim_enb_options chosen = *options;
    if (chosen.id == NO_ENB)
        chosen.id = free_id(sim);
    if (!sim_enb_options_check(&chosen, error))
        return NULL;
    if (sim_find_enb(sim, chosen.id)) {
        error_set(error, ERROR_CONFLICT, "/id", "there is a virtual eNB %u already", chosen.id);
        return NULL;
    }
    struct sim_enb *enb = pool_take(&sim->enbs);
    if (enb) {
        enb->sim = sim;
        enb->options = chosen;
        list_init(&enb->waiting);
        list_init(&enb->pws.warnings);
        if (add_links(enb) && index_put(&sim->enb_by_id, chosen.id, enb) && set_up(enb, error))
            return enb;
        venb_free(enb);
    }
    out_of_memory(error);
    return NULL;
}

void sim_usual_enb(const struct sim *sim, struct sim_enb_options *options)
{
    sim_enb_defaults(options);
    if (sim->config.tai.plmn.mnc_digits)
        options->tai = sim->config.tai;
    options->plmns = sim->config.plmns;
    options->plmns.count = MIN(options->plmns.count, SIM_BROADCAST_PLMNS_MAX);
}

struct sim_enb *sim_default_enb(struct sim *sim, struct error *error)
{
    POOL_EACH(struct sim_enb, enb, &sim->enbs)
        if (!enb->left_over)
            return enb;
    struct sim_enb_options options;
    sim_usual_enb(sim, &options);
    POOL_EACH(struct sim_enb, enb, &sim->enbs) {
        if (!enb->options.nb_iot && venb_same_area(&enb->options, &options)) {
            enb->left_over = false;
            return enb;
        }
    }
    return sim_add_enb(sim, &options, error);
}

void venb_free(struct sim_enb *enb)
{
    struct sim *sim = enb->sim;
    finish(enb, ABORTED("the eNB was removed"));
    for (size_t i = 0; i < sim->config.mme_count && enb->links[i]; i++) {
        venb_link_close(enb->links[i]);
        pool_give(&sim->links, enb->links[i]);
        enb->links[i] = NULL;
    }
    vue_cell_failed(enb, ABORTED("the eNB was removed"));
    venb_discard_warnings(enb);
    index_remove(&sim->enb_by_id, enb->options.id);
    pool_give(&sim->enbs, enb);
    if (!sim->enbs.count)
        sim->last_enb_id = 0;
}

void sim_remove_enb(struct sim_enb *enb)
{
    struct sim *sim = enb->sim;
    venb_free(enb);
    sim_settle(sim);
}
