#include "gateway/internal.h"
#include "mme/conformance/conformance.h"
#include "mme/esm/esm.h"
#include "mme/job.h"
#include "mme/s1/s1.h"
#include "mme/s1/warning.h"
#include "mme/sms/sms.h"
#include "tests/simulation/invariants.h"

/* What the contexts add up to. */
struct tally {
    struct mme_counts counts;
    size_t listed, m_tmsis, bearers, pdns, addresses[FAMILIES], buffered;
};

static void check_address(const struct mme *mme, const struct session *session, struct ip address,
                          struct tally *tally)
{
    if (!address.size)
        return;
    enum family family = family_of(address.size);
    bool is_gateway;
    REQUIRE(addresses_find(&mme->gateway->addresses[family], &address, &is_gateway) == session,
            "addresses");
    const struct address_pool *pool = session->network->pools[family];
    tally->addresses[family] += pool && address_key(&address) - pool->first < pool->size;
}

static void check_pdn(const struct ue *ue, const struct pdn *pdn, struct tally *tally)
{
    const struct session *session = pdn->session;
    REQUIRE(is_in_pool(&ue->mme->gateway->sessions, session), "tunnels");
    check_address(ue->mme, session, session_ipv4(session), tally);
    check_address(ue->mme, session, session_ipv6(session), tally);
    for (const struct tunnel *tunnel = session->tunnels; tunnel; tunnel = tunnel->next) {
        const struct bearer *bearer = bearer_find(ue, tunnel->ebi);
        REQUIRE(bearer && bearer->tunnel == tunnel && bearer->pdn == pdn, "tunnels");
    }
    tally->pdns++;
    tally->buffered += session_buffered_packets(session);
}

static void check_bearer(const struct ue *ue, const struct bearer *bearer, struct tally *tally)
{
    const struct mme *mme = ue->mme;
    REQUIRE(is_in_pool(&mme->bearers, bearer) && bearer->ue == ue, "bearers");
    REQUIRE(bearer->ebi >= EBI_LOWEST && bearer->ebi <= EBI_LAST, "bearers");
    REQUIRE(!bearer->next || bearer->next->ebi > bearer->ebi, "bearers");
    REQUIRE(is_in_pool(&mme->pdns, bearer->pdn), "default bearer");
    const struct bearer *leader = bearer_find(ue, bearer->pdn->ebi);
    REQUIRE(leader && leader->pdn == bearer->pdn, "default bearer");
    REQUIRE(leader->state != BEARER_INACTIVE || !bearer_is_established(bearer), "default bearer");

    const struct tunnel *tunnel = bearer->tunnel;
    REQUIRE(tunnel_find(mme->gateway, tunnel_teid(tunnel)) == tunnel, "tunnels");
    REQUIRE(tunnel->session == bearer->pdn->session && tunnel->ebi == bearer->ebi, "tunnels");
    REQUIRE(ue_is_connected(ue) || (!tunnel_is_connected(tunnel) && bearer->e_rab == E_RAB_NONE),
            "half-torn");
    REQUIRE(!bearer->transaction || exchange_of_bearer(bearer), "half-torn");
    REQUIRE(bearer->state == BEARER_ACTIVE || bearer->transaction || leader->transaction || ue->emm,
            "half-torn");

    tally->bearers++;
    tally->counts.bearers[bearer->state]++;
    if (bearer == leader)
        check_pdn(ue, bearer->pdn, tally);
}

static void check_identities(const struct ue *ue, struct tally *tally)
{
    const struct mme *mme = ue->mme;
    const uint32_t m_tmsis[] = {ue->guti.m_tmsi, ue->old_guti.m_tmsi};
    for (size_t i = 0; i < COUNT_OF(m_tmsis); i++) {
        REQUIRE(!m_tmsis[i] || index_find(&mme->ue_by_m_tmsi, m_tmsis[i]) == ue, "identities");
        tally->m_tmsis += m_tmsis[i] != 0;
    }
    tally->counts.half_attached += ue->half_attached;
    if (!ue->listed)
        return;
    REQUIRE(mme_find_ue(mme, ue->imsi) == ue, "identities");
    tally->listed++;
    tally->counts.ues[ue->emm_state]++;
    tally->counts.connected += ue->connection != NULL;
}

/* Whatever waits has a timer that ends the wait. */
static void check_waits(const struct ue *ue, struct census *census)
{
    const struct connection *connection = ue->connection;
    bool guarded = connection && timer_is_running(&connection->timer);
    for (const struct exchange *exchange = ue->exchanges; exchange; exchange = exchange->next) {
        REQUIRE(exchange->ue == ue && count_timer(census, &exchange->timer), "waits");
        guarded = true;
    }
    REQUIRE(!ue->handover || count_timers_in(census, ue->handover), "waits");
    REQUIRE(!ue->path_switch || count_timers_in(census, ue->path_switch), "waits");
    guarded |= count_timers_in(census, ue->probe) || ue->handover || ue->path_switch;
    bool watched = count_timer(census, &ue->idle_timer);
    count_timers_in(census, ue->sms);
    REQUIRE(!ue->sms || connection, "leftovers");
    REQUIRE(guarded || !(ue->emm || ue->probe || ue->detaching), "waits");
    REQUIRE(guarded || !ue->jobs ||
                (connection ? connection->signalling.withheld : ue->reachability),
            "waits");
    REQUIRE(connection || watched || (ue->registered && ue->t3412 == NEVER) ||
                census->idle_may_last,
            "waits");
    REQUIRE(!connection || !watched, "half-torn");
}

static void check_ue(const struct ue *ue, struct tally *tally, struct census *census)
{
    const struct connection *connection = ue->connection;
    REQUIRE(!connection || (is_in_pool(&ue->mme->connections, connection) && connection->ue == ue),
            "connections");
    REQUIRE(connection || ue->registered || (ue->listed && ue->has_security), "half-torn");
    REQUIRE(ue_is_connected(ue) || !(ue->emm || ue->handover || ue->path_switch), "half-torn");
    REQUIRE(ue->registered || ue->emm || ue->detaching || !ue->bearers, "half-torn");
    REQUIRE(!ue->registered || ue->bearers || ue->without_pdn || ue->detaching, "half-torn");
    REQUIRE(!ue->registered || (ue->has_security && ue->guti.m_tmsi), "half-torn");
    REQUIRE(ue->registered || !ue->settings, "half-torn");
    check_identities(ue, tally);
    check_waits(ue, census);
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        check_bearer(ue, bearer, tally);
}

/* It waits, with no timer, for a registered and idle UE that knows of it. */
static void check_suspension(const struct connection *connection)
{
    const struct ue *ue = mme_find_ue(connection->enb->mme, connection->imsi);
    REQUIRE(ue && ue->registered && !ue->connection && ue_suspended_connection(ue) == connection,
            "connections");
    REQUIRE(!connection->ue && connection->suspension && !timer_is_running(&connection->timer),
            "half-torn");
}

/* Returns whether it has an eNB UE S1AP ID. */
static bool check_connection(const struct enb *enb, const struct connection *connection,
                             struct census *census)
{
    const struct ue *ue = connection->ue;
    REQUIRE(is_in_pool(&enb->mme->connections, connection) && connection->enb == enb,
            "connections");
    REQUIRE(!connection_has_enb_ue_id(connection) ||
                connection_by_enb_ue_id(enb, connection->enb_ue_id) == connection,
            "connections");
    REQUIRE(!ue ||
                (is_in_pool(&enb->mme->ues, ue) && (ue->connection == connection || ue->handover)),
            "connections");
    bool guarded = count_timer(census, &connection->timer);
    bool rests =
        connection->state == CONNECTION_OPEN || connection->state == CONNECTION_ESTABLISHED;
    if (connection->state == CONNECTION_SUSPENDED)
        check_suspension(connection);
    else
        REQUIRE(rests ? ue && !guarded : guarded || (ue && ue->handover), "waits");
    REQUIRE(!ue || (connection->state == CONNECTION_TARGET) == (ue->connection != connection),
            "connections");
    return connection_has_enb_ue_id(connection);
}

static void check_enbs(const struct mme *mme, struct census *census)
{
    size_t set_up = 0, connections = 0, numbered = 0;
    POOL_EACH(struct enb, enb, &mme->enbs) {
        size_t own = 0;
        LIST_EACH(struct connection, connection, &enb->connections, node) {
            numbered += check_connection(enb, connection, census);
            own++;
        }
        REQUIRE(own == enb->connection_count, "counts");
        REQUIRE(enb->id == NO_ENB || mme_find_enb(mme, enb->id) == enb, "identities");
        REQUIRE(count_timer(census, &enb->guard) || !enb->reset, "waits");
        count_timer(census, &enb->update_timer);
        connections += own;
        set_up += enb->id != NO_ENB;
    }
    REQUIRE(set_up == mme->enb_by_id.count && (set_up || !mme->tracking_areas.count), "identities");
    REQUIRE(connections == mme->connections.count, "connections");
    REQUIRE(numbered == mme->connection_by_enb_ue_id.count, "connections");
}

static void check_gateway(const struct gateway *gateway, const struct tally *tally)
{
    REQUIRE(gateway->sessions.count == tally->pdns && gateway->tunnels.count == tally->bearers,
            "tunnels");
    REQUIRE(gateway->counters.sessions == tally->pdns, "counts");
    REQUIRE(gateway->counters.tunnels == tally->bearers, "counts");
    REQUIRE(gateway->counters.buffered_packets == tally->buffered, "counts");
    for (int family = 0; family < FAMILIES; family++) {
        uint64_t used = 0;
        LIST_EACH(struct address_pool, pool, &gateway->addresses[family].pools, node)
            used += pool->used;
        REQUIRE(used == tally->addresses[family], "addresses");
    }
}

/* Each of these waits starts with its list node, and has a timer that runs. */
static size_t count_waits(const struct list *waits, struct census *census)
{
    size_t count = 0;
    for (const struct list *node = waits->next; node != waits; node = node->next, count++)
        REQUIRE(count_timers_in(census, node), "timers");
    return count;
}

static void check_warnings(const struct mme *mme, struct census *census)
{
    size_t listed = 0;
    LIST_EACH(struct warning, warning, &mme->warnings.all, node)
        listed++;
    REQUIRE(listed == mme->warnings.count && listed <= WARNINGS_MAX, "counts");
    REQUIRE(count_waits(&mme->warnings.deliveries, census) == mme->warnings.delivery_count,
            "counts");
}

static void check_sms(const struct mme *mme, struct census *census)
{
    size_t all_parts = 0;
    LIST_EACH(struct sms_mailbox, mailbox, &mme->sms->mailboxes, node) {
        size_t parts = 0;
        LIST_EACH(struct sms_message, message, &mailbox->messages, node) {
            REQUIRE(count_timer(census, &message->validity), "waits");
            parts += message->parts_left;
        }
        const struct ue *ue = mme_find_ue(mme, mailbox->imsi);
        REQUIRE(parts && parts == mailbox->parts, "counts");
        REQUIRE(!mailbox->sending || (ue && ue->sms), "half-torn");
        all_parts += parts;
    }
    REQUIRE(all_parts == mme->sms->queued_parts, "counts");
}

void check_mme(const struct mme *mme, struct census *census)
{
    count_timer(census, &mme->advertisements.timer);
    check_sms(mme, census);
    struct tally tally = {0};
    REQUIRE(!mme->settling && list_is_empty(&mme->touched), "half-torn");
    POOL_EACH(struct ue, ue, &mme->ues)
        check_ue(ue, &tally, census);
    REQUIRE(tally.listed == mme->ue_by_imsi.count, "identities");
    REQUIRE(tally.m_tmsis == mme->ue_by_m_tmsi.count, "identities");
    REQUIRE(tally.bearers == mme->bearers.count && tally.pdns == mme->pdns.count, "bearers");
    REQUIRE(memcmp(&tally.counts, &mme->counts, sizeof mme->counts) == 0, "counts");
    check_enbs(mme, census);
    POOL_EACH(struct enb, enb, &mme->enbs)
        count_waits(&enb->awaited, census);
    check_warnings(mme, census);
    check_gateway(mme->gateway, &tally);
    size_t goals = 0;
    LIST_EACH(struct goal, goal, &mme->goals_by_age, node) {
        REQUIRE(goal_of(mme, goal->imsi) == goal && goal->procedure, "identities");
        count_timer(census, &goal->timer);
        goals++;
    }
    REQUIRE(goals == mme->goals.count, "identities");
}
