#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

static bool check_config(const struct sim_config *config, struct error *error)
{
    if (config->mme_count < 1 || config->mme_count > SIM_MMES_MAX)
        return refuse(error, ERROR_INVALID, "a pool has 1 to %d MMEs", SIM_MMES_MAX);
    return config->gtpu_address.size ||
           refuse(error, ERROR_INVALID, "the virtual eNBs need a GTP-U address");
}

struct sim *sim_new(struct control *control, const struct sim_config *config,
                    const struct sim_hooks *hooks, struct error *error)
{
    if (!check_config(config, error))
        return NULL;
    struct sim *sim = calloc(1, sizeof *sim);
    struct sim_workspace *workspace = calloc(1, sizeof *workspace);
    if (!sim || !workspace) {
        free(sim);
        free(workspace);
        out_of_memory(error);
        return NULL;
    }
    sim->control = control;
    sim->hooks = *hooks;
    sim->config = *config;
    sim->workspace = workspace;
    pool_init(&sim->enbs, sizeof(struct sim_enb));
    pool_init(&sim->ues, sizeof(struct sim_ue));
    pool_init(&sim->links, sizeof(struct sim_link));
    pool_init(&sim->connections, sizeof(struct sim_connection));
    pool_init(&sim->e_rabs, sizeof(struct sim_e_rab));
    pool_init(&sim->bearers, sizeof(struct sim_bearer));
    pool_init(&sim->pdns, sizeof(struct sim_pdn));
    pool_init(&sim->jobs, sizeof(struct sim_job));
    pool_init(&sim->challenges, sizeof(struct sim_challenge));
    list_init(&sim->due);
    return sim;
}

void sim_free(struct sim *sim)
{
    if (!sim)
        return;
    POOL_EACH(struct sim_enb, enb, &sim->enbs)
        venb_free(enb);
    POOL_EACH(struct sim_ue, ue, &sim->ues)
        vue_free(ue);
    struct pool *pools[] = {&sim->enbs,    &sim->ues,  &sim->links, &sim->connections, &sim->e_rabs,
                            &sim->bearers, &sim->pdns, &sim->jobs,  &sim->challenges};
    struct index *indexes[] = {&sim->enb_by_id,    &sim->ue_by_imsi,   &sim->ue_by_s_tmsi,
                               &sim->by_enb_ue_id, &sim->by_mme_ue_id, &sim->handovers,
                               &sim->interned,     &sim->ue_by_ipv4,   &sim->ue_by_ipv6};
    for (size_t i = 0; i < COUNT_OF(pools); i++)
        pool_destroy(pools[i]);
    for (size_t i = 0; i < COUNT_OF(indexes); i++)
        index_destroy(indexes[i]);
    free(sim->workspace);
    free(sim);
}

bool sim_forget_ues(struct sim *sim, uint32_t *cursor, size_t max)
{
    if (*cursor == 0) {
        POOL_EACH(struct sim_enb, enb, &sim->enbs) {
            enb->left_over = true;
            enb->pws.has_failed = false;
            venb_discard_warnings(enb);
        }
    }
    for (size_t i = 0; i < max; i++) {
        struct sim_ue *ue = pool_next(&sim->ues, cursor);
        if (!ue)
            return true;
        sim_remove_ue(ue);
    }
    return false;
}

void sim_settle(struct sim *sim)
{
    while (!list_is_empty(&sim->due))
        vue_job_start(CONTAINER_OF(sim->due.next, struct sim_job, node));
}

struct procedure *sim_begin(struct sim *sim, enum procedure_type type, struct subject subject,
                            struct error *error)
{
    struct procedure *procedure =
        procedure_begin(sim->control, SIDE_SIM, type, subject.imsi, subject.enb);
    if (!procedure)
        return no_procedure(out_of_memory(error));
    procedure->ebi = subject.ebi;
    return procedure;
}

struct procedure *sim_done(struct sim *sim, enum procedure_type type, struct subject subject,
                           struct error *error)
{
    struct procedure *procedure = sim_begin(sim, type, subject, error), *pending = procedure;
    procedure_end(&pending, SUCCEEDED);
    return procedure;
}

struct sim_enb *sim_find_enb(const struct sim *sim, uint32_t id)
{
    return index_find(&sim->enb_by_id, id);
}

struct sim_ue *sim_find_ue(const struct sim *sim, imsi_t imsi)
{
    return index_find(&sim->ue_by_imsi, imsi);
}
