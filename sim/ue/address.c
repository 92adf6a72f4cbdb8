/* Getting the addresses that NAS does not give: TS 24.301 6.2.2, TS 23.401 5.3.1.2. */
#include "gateway/dhcp.h"
#include "gateway/discovery.h"
#include "sim/ue/ue.h"

struct ip vue_address(const struct sim_pdn *pdn, size_t size)
{
    if (size == 4)
        return pdn->ipv4 ? ipv4_of(pdn->ipv4) : (struct ip){0};
    return pdn->ipv6_prefix ? ipv6_of(pdn->ipv6_prefix, pdn->interface_id) : (struct ip){0};
}

static bool lacks_ipv4(const struct sim_pdn *pdn)
{
    return (pdn->type == PDN_TYPE_IPV4 || pdn->type == PDN_TYPE_IPV4V6) && !pdn->ipv4;
}

static bool lacks_prefix(const struct sim_pdn *pdn)
{
    return (pdn->type == PDN_TYPE_IPV6 || pdn->type == PDN_TYPE_IPV4V6) && !pdn->ipv6_prefix;
}

/* The first PDN connection that lacks an address and can ask for one now, or NULL. */
static struct sim_pdn *next_in_need(const struct sim_ue *ue)
{
    for (const struct sim_bearer *bearer = ue->bearers; bearer; bearer = bearer->next) {
        struct sim_pdn *pdn = bearer->pdn;
        if ((lacks_ipv4(pdn) || lacks_prefix(pdn)) && ue->connection &&
            (vue_uses_control_plane(ue, pdn) || sim_ue_e_rab(ue, pdn->ebi)))
            return pdn;
    }
    return NULL;
}

static void send_on_default_bearer(struct sim_ue *ue, struct sim_pdn *pdn, struct bytes packet)
{
    vue_send_packet(ue, &(struct sim_uplink){pdn, packet, pdn->ebi, .in_test_mode_too = true});
}

static void send_dhcp(struct sim_ue *ue, struct sim_pdn *pdn, const struct dhcp *message)
{
    uint8_t packet[DHCP_MAX];
    struct writer out = WRITER_ON(packet);
    dhcp_write(&out, message);
    send_on_default_bearer(ue, pdn, written(&out));
}

static bool prepare(struct sim_ue *ue, struct sim_job *job)
{
    if (next_in_need(ue))
        return true;
    vue_job_end(job, SUCCEEDED);
    return false;
}

static void solicit(struct sim_ue *ue, struct sim_job *job)
{
    if (!prepare(ue, job))
        return;
    struct sim_pdn *pdn = next_in_need(ue);
    if (lacks_prefix(pdn)) {
        uint8_t packet[DISCOVERY_MAX];
        struct writer out = WRITER_ON(packet);
        router_solicitation_write(&out, pdn->interface_id);
        send_on_default_bearer(ue, pdn, written(&out));
    } else {
        send_dhcp(ue, pdn,
                  &(struct dhcp){DHCP_DISCOVER, random_u32(&ue->sim->control->random),
                                 .hardware_type = 1, .hardware_size = 6, .hardware = {2}});
    }
}

static const struct sim_job_kind acquisition = {
    .type = PROCEDURE_DATA,
    .needs = NEEDS_SERVICE,
    .timer = SIM_REPLY,
    .retransmissions = 2,
    .prepare = prepare,
    .send = solicit,
};

void vue_acquire_addresses(struct sim_ue *ue)
{
    for (const struct sim_job *job = ue->jobs; job; job = job->next)
        if (job->kind == &acquisition)
            return;
    if (next_in_need(ue))
        vue_job_prepend(vue_job_new(ue, &acquisition));
}

static void go_on(struct sim_ue *ue)
{
    if (ue->jobs && ue->jobs->kind == &acquisition && ue->jobs->phase == JOB_STARTED)
        vue_job_send(ue->jobs);
}

bool vue_configure_address(struct sim_ue *ue, struct sim_pdn *pdn, const struct packet *packet)
{
    struct advertisement advertisement;
    struct dhcp reply;
    if (ue->test_mode != SIM_NO_TEST_MODE && vue_has_fault(ue, FAULT_NO_ADDRESS_IN_TEST_MODE))
        return false;
    if (router_advertisement_parse(packet, &advertisement)) {
        bool lacked = lacks_prefix(pdn);
        if (pdn->ipv6_prefix != advertisement.prefix) {
            vue_withdraw_address(ue, pdn, 16);
            pdn->ipv6_prefix = advertisement.prefix;
            vue_share_address(ue, pdn, 16);
        }
        if (lacked)
            go_on(ue);
        return true;
    }
    if (!lacks_ipv4(pdn) || !dhcp_parse(packet, &reply) || !dhcp_is_from_server(&reply))
        return false;
    if (reply.type == DHCP_OFFER) {
        struct dhcp request = dhcp_request_for(&reply);
        send_dhcp(ue, pdn, &request);
    } else if (reply.type == DHCP_ACK && reply.yours) {
        pdn->ipv4 = reply.yours;
        vue_share_address(ue, pdn, 4);
        go_on(ue);
    }
    return true;
}
