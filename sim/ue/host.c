/* UEs as the modems of a host, whose own IP stack has their addresses and makes their packets. */
#include "gateway/packet.h"
#include "sim/ue/ue.h"

enum { WAITING_MAX = 64 }; /* packets of one UE, while it asks for service */

static struct index *holders_of(struct sim *sim, const struct ip *address)
{
    return address->size == 4 ? &sim->ue_by_ipv4 : &sim->ue_by_ipv6;
}

/* An IPv6 address is looked up by its /64, since the UE owns all of that. */
static uint64_t key_of(const struct ip *address)
{
    return address->size == 4 ? ipv4_number(address) : ipv6_prefix(address);
}

void vue_share_address(struct sim_ue *ue, const struct sim_pdn *pdn, size_t size)
{
    struct sim *sim = ue->sim;
    struct ip address = vue_address(pdn, size);
    if (sim->hooks.to_host && address.size &&
        index_put(holders_of(sim, &address), key_of(&address), ue))
        sim->hooks.host_address(sim->hooks.context, &address, true);
}

/* If the MME has given the address to another UE meanwhile, the host keeps it for that one. */
void vue_withdraw_address(struct sim_ue *ue, const struct sim_pdn *pdn, size_t size)
{
    struct sim *sim = ue->sim;
    struct ip address = vue_address(pdn, size);
    if (!address.size || index_find(holders_of(sim, &address), key_of(&address)) != ue)
        return;
    index_remove(holders_of(sim, &address), key_of(&address));
    sim->hooks.host_address(sim->hooks.context, &address, false);
}

static struct sim_pdn *pdn_with(const struct sim_ue *ue, const struct ip *source)
{
    for (const struct sim_bearer *bearer = ue->bearers; bearer; bearer = bearer->next) {
        struct ip own = vue_address(bearer->pdn, source->size);
        if (own.size && key_of(&own) == key_of(source))
            return bearer->pdn;
    }
    return NULL;
}

static bool can_send_now(const struct sim_ue *ue, const struct sim_pdn *pdn)
{
    return sim_ue_e_rab(ue, pdn->ebi) ||
           (ue->connection && !ue->jobs && vue_uses_control_plane(ue, pdn));
}

static bool has_room(const struct sim_ue *ue)
{
    size_t count = 0;
    for (const struct sim_job *job = ue->jobs; job && count < WAITING_MAX; job = job->next)
        count++;
    return count < WAITING_MAX;
}

void sim_receive_from_host(struct sim *sim, struct bytes octets)
{
    struct packet packet;
    if (!packet_parse(octets, &packet))
        return;
    struct sim_ue *ue = index_find(holders_of(sim, &packet.source), key_of(&packet.source));
    struct sim_pdn *pdn = ue ? pdn_with(ue, &packet.source) : NULL;
    if (!pdn)
        return;
    if (can_send_now(ue, pdn))
        vue_send_packet(ue, &(struct sim_uplink){pdn, .packet = octets});
    else if (ue->test_mode == SIM_NO_TEST_MODE && has_room(ue) &&
             vue_check_registered(ue, false, NULL))
        vue_queue_packet(ue, pdn->ebi, octets);
    else if (vue_extras(ue))
        ue->extras->discarded++;
    sim_settle(sim);
}
