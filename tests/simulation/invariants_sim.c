#include "sim/enb/enb.h"
#include "sim/ue/job.h"
#include "tests/simulation/invariants.h"

/* What the contexts add up to. */
struct tally {
    size_t registered, gutis, bearers, pdns, jobs, challenges;
    size_t connections, numbered, e_rabs;
};

static void check_bearers(const struct sim_ue *ue, struct tally *tally)
{
    for (const struct sim_bearer *bearer = ue->bearers; bearer; bearer = bearer->next) {
        REQUIRE(is_in_pool(&ue->sim->bearers, bearer), "bearers");
        REQUIRE(!bearer->next || bearer->next->ebi > bearer->ebi, "bearers");
        REQUIRE(is_in_pool(&ue->sim->pdns, bearer->pdn), "default bearer");
        const struct sim_bearer *leader = sim_ue_bearer(ue, bearer->pdn->ebi);
        REQUIRE(leader && leader->pdn == bearer->pdn, "default bearer");
        tally->bearers++;
        tally->pdns += bearer == leader;
    }
}

static void check_ue(const struct sim_ue *ue, struct tally *tally, struct census *census)
{
    const struct sim *sim = ue->sim;
    const struct sim_connection *connection = ue->connection;
    REQUIRE(sim_find_ue(sim, ue->imsi) == ue, "identities");
    REQUIRE(!connection || (is_in_pool(&sim->connections, connection) && connection->ue == ue),
            "connections");
    REQUIRE(ue->registered || ue->jobs || !ue->bearers, "half-torn");
    REQUIRE(ue->switched_on || !ue->registered, "half-torn");
    REQUIRE(ue->jobs || ue->emm_state == (ue->registered ? SIM_REGISTERED : SIM_DEREGISTERED),
            "half-torn");
    check_bearers(ue, tally);

    bool guarded = connection && (timer_is_running(&connection->guard) || connection->handover);
    for (const struct sim_job *job = ue->jobs; job; job = job->next) {
        REQUIRE(is_in_pool(&sim->jobs, job) && job->ue == ue, "half-torn");
        guarded |= count_timer(census, &job->timer);
        tally->jobs++;
    }
    guarded |= count_timers_in(census, ue->extras);
    guarded |= count_timers_in(census, ue->extras ? ue->extras->sms : NULL);
    REQUIRE(guarded || !ue->jobs, "waits");
    count_timer(census, &ue->periodic);
    count_timers_in(census, ue->extras ? ue->extras->loop : NULL);
    tally->registered += ue->registered;
    tally->gutis += ue->has_guti;
    tally->challenges += ue->challenge != NULL;
}

static bool is_first_of_its_handover(const struct sim *sim, const struct sim_connection *connection)
{
    POOL_EACH(struct sim_connection, other, &sim->connections)
        if (other->handover == connection->handover)
            return other == connection;
    return false;
}

static void check_connection(const struct sim *sim, const struct sim_connection *connection,
                             struct tally *tally, struct census *census)
{
    const struct sim_ue *ue = connection->ue;
    REQUIRE(is_in_pool(&sim->links, connection->link), "connections");
    REQUIRE(connection->retired ||
                venb_by_enb_ue_id(connection->link, connection->enb_ue_id) == connection,
            "connections");
    REQUIRE(!ue || (is_in_pool(&sim->ues, ue) && ue->connection == connection), "connections");
    bool guarded = count_timer(census, &connection->guard) || connection->handover;
    REQUIRE(guarded || (ue && !connection->procedure && !connection->releasing), "waits");
    REQUIRE(!connection->suspended || (!ue && !connection->resuming), "half-torn");
    REQUIRE(guarded || !connection->resuming, "waits");
    if (connection->handover && is_first_of_its_handover(sim, connection))
        REQUIRE(count_timers_in(census, connection->handover), "waits");

    unsigned ids = 0;
    for (const struct sim_e_rab *e_rab = connection->e_rabs; e_rab; e_rab = e_rab->next) {
        REQUIRE(is_in_pool(&sim->e_rabs, e_rab) && e_rab->connection == connection, "tunnels");
        REQUIRE(!(ids >> e_rab->id & 1), "tunnels");
        ids |= 1U << e_rab->id;
        tally->e_rabs++;
    }
    tally->connections += !connection->retired;
    tally->numbered += connection->has_mme_ue_id;
}

static void check_enbs(const struct sim *sim, struct census *census)
{
    POOL_EACH(struct sim_enb, enb, &sim->enbs) {
        REQUIRE(sim_find_enb(sim, enb->options.id) == enb, "identities");
        REQUIRE(count_timer(census, &enb->guard) || !enb->procedure, "waits");
    }
    POOL_EACH(struct sim_link, link, &sim->links) {
        REQUIRE(is_in_pool(&sim->enbs, link->enb), "half-torn");
        REQUIRE(count_timer(census, &link->timer) || link->state == SIM_LINK_READY ||
                    link->state == SIM_LINK_CONNECTING,
                "waits");
        REQUIRE(link->state != SIM_LINK_DOWN || !link->connection_count, "half-torn");
    }
    REQUIRE(sim->enbs.count == sim->enb_by_id.count, "identities");
}

void check_sim(const struct sim *sim, struct census *census)
{
    struct tally tally = {0};
    REQUIRE(list_is_empty(&sim->due), "half-torn");
    POOL_EACH(struct sim_ue, ue, &sim->ues)
        check_ue(ue, &tally, census);
    POOL_EACH(struct sim_connection, connection, &sim->connections)
        check_connection(sim, connection, &tally, census);
    check_enbs(sim, census);
    REQUIRE(tally.registered == sim->registered, "counts");
    REQUIRE(sim->ues.count == sim->ue_by_imsi.count, "identities");
    REQUIRE(tally.gutis >= sim->ue_by_s_tmsi.count, "identities");
    REQUIRE(tally.bearers == sim->bearers.count && tally.pdns == sim->pdns.count, "bearers");
    REQUIRE(tally.jobs == sim->jobs.count && tally.challenges == sim->challenges.count, "counts");
    REQUIRE(tally.connections == sim->by_enb_ue_id.count, "connections");
    REQUIRE(tally.numbered >= sim->by_mme_ue_id.count, "connections");
    REQUIRE(tally.e_rabs == sim->e_rabs.count, "tunnels");
}
