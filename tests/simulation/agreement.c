#include "mme/esm/esm.h"
#include "tests/simulation/invariants.h"

/* Rates are rounded on the way, and filters may be stored in another order. */
static void check_bearer(const struct bearer *bearer, const struct sim_bearer *its,
                         const struct sim_e_rab *e_rab)
{
    const struct session *session = bearer->pdn->session;
    REQUIRE(bearer->state == BEARER_ACTIVE, "agreement");
    REQUIRE(its->pdn->ebi == bearer->pdn->ebi && its->pdn->type == bearer->pdn->type, "agreement");
    REQUIRE(its->qos.qci == bearer->qos.qci, "agreement");
    REQUIRE(interned_bytes(its->filters).size == tunnel_filters(bearer->tunnel).size, "agreement");
    REQUIRE(its->pdn->ipv4 == session->ipv4 || (session->dhcp && !its->pdn->ipv4), "agreement");
    REQUIRE(its->pdn->ipv6_prefix == session->ipv6_prefix || !its->pdn->ipv6_prefix, "agreement");
    REQUIRE(tunnel_is_connected(bearer->tunnel) == (e_rab != NULL), "agreement");
    REQUIRE(!e_rab || (e_rab->peer_teid == tunnel_teid(bearer->tunnel) &&
                       bearer->tunnel->enb_teid == pool_handle(e_rab)),
            "agreement");
}

static void check_bearers(const struct ue *ue, const struct sim_ue *phone)
{
    for (int ebi = EBI_FIRST; ebi <= EBI_LAST; ebi++) {
        const struct bearer *bearer = ue_bearer(ue, ebi);
        const struct sim_bearer *its = sim_ue_bearer(phone, ebi);
        /* The MME drops GBR bearers with a lost connection, and the UE learns of it with the next.
         */
        REQUIRE(bearer || !its || !ue->connection, "agreement");
        REQUIRE(its || !bearer || phone->bearers_unsynchronised, "agreement");
        if (bearer && its)
            check_bearer(bearer, its, sim_ue_e_rab(phone, ebi));
    }
}

void check_agreement(const struct world *world, imsi_t imsi)
{
    const struct sim_ue *phone = sim_find_ue(world->sim, imsi);
    const struct ue *ue = mme_find_ue(world->mme, imsi);
    if (!phone)
        return;
    REQUIRE(phone->registered == (ue && ue->registered), "agreement");
    REQUIRE(!phone->connection == !(ue && ue->connection), "agreement");
    if (!ue || !ue->registered)
        return;
    REQUIRE(phone->has_guti && phone->guti.m_tmsi == ue->guti.m_tmsi, "agreement");
    REQUIRE(!sim_ue_suspended_connection(phone) == !ue_suspended_connection(ue), "agreement");
    REQUIRE(phone->combined == ue->combined, "agreement");
    REQUIRE(phone->t3324 == ue->t3324 && phone->t3412 == ue->t3412, "agreement");
    REQUIRE(memcmp(phone->security.knas_int, ue->security.knas_int, ALGORITHM_KEY_SIZE) == 0,
            "agreement");
    /* What a UE sends on a connection that then fails to resume is lost. */
    REQUIRE(ue->up_ciot ? phone->security.count[UPLINK] >= ue->security.count[UPLINK]
                        : phone->security.count[UPLINK] == ue->security.count[UPLINK],
            "agreement");
    REQUIRE(phone->security.count[DOWNLINK] == ue->security.count[DOWNLINK], "agreement");
    REQUIRE(!ue->connection ||
                (phone->connection->enb_ue_id == ue->connection->enb_ue_id &&
                 phone->connection->link->enb->options.id == ue->connection->enb->id),
            "agreement");
    check_bearers(ue, phone);
}
