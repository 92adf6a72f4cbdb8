/* User data, on radio bearers or in ESM DATA TRANSPORT (TS 24.301 6.6.4). */
#include "gateway/discovery.h"
#include "gateway/packet.h"
#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

static bool is_ip(const struct sim_pdn *pdn)
{
    return pdn->type <= PDN_TYPE_IPV4V6;
}

bool vue_uses_control_plane(const struct sim_ue *ue, const struct sim_pdn *pdn)
{
    return pdn->control_plane_only || (ue->control_plane && !sim_ue_e_rab(ue, pdn->ebi));
}

/* TS 23.060 15.3.3: the best uplink filter, else a bearer that has none, else no bearer. */
static struct sim_bearer *choose_bearer(const struct sim_ue *ue, const struct sim_uplink *uplink)
{
    const struct sim_pdn *pdn = uplink->pdn;
    struct tft_flow flow = pdn->type == PDN_TYPE_ETHERNET ? tft_flow_of_ethernet(uplink->packet)
                           : is_ip(pdn)                   ? tft_flow_of_ip(uplink->packet)
                                                          : (struct tft_flow){0};
    struct sim_bearer *best = sim_ue_bearer(ue, pdn->ebi);
    unsigned best_precedence = TFT_NO_MATCH;
    if (tft_covers(interned_bytes(best->filters), UPLINK)
            ? !vue_has_fault(ue, FAULT_SENDS_UNMATCHED_DATA)
            : vue_has_fault(ue, FAULT_DISCARDS_UNMATCHED_DATA))
        best = NULL;
    for (struct sim_bearer *bearer = ue->bearers; bearer; bearer = bearer->next) {
        unsigned precedence = bearer->pdn == pdn
                                  ? tft_match(interned_bytes(bearer->filters), &flow, UPLINK)
                                  : TFT_NO_MATCH;
        if (precedence < best_precedence) {
            best = bearer;
            best_precedence =
                vue_has_fault(ue, FAULT_IGNORES_FILTER_PRECEDENCE) ? TFT_NO_MATCH : precedence;
        }
    }
    return best;
}

static bool exceeds_mtu(const struct sim_pdn *pdn, struct bytes packet)
{
    enum { ETHERNET_HEADER = 14 };
    const struct pco_settings *settings = sim_pdn_settings(pdn);
    if (pdn->type == PDN_TYPE_NON_IP)
        return settings->non_ip_mtu && packet.size > settings->non_ip_mtu;
    return pdn->type == PDN_TYPE_ETHERNET && settings->ethernet_mtu &&
           packet.size > (size_t)settings->ethernet_mtu + ETHERNET_HEADER;
}

static const char *obstacle(struct sim_ue *ue, struct sim_uplink *uplink, bool control_plane)
{
    /* TS 36.509 5.3.2.3 */
    if (ue->test_mode != SIM_NO_TEST_MODE && !uplink->in_test_mode_too &&
        !vue_has_fault(ue, FAULT_SENDS_DATA_IN_TEST_MODE))
        return "a UE in test mode sends no data of its own";
    if (exceeds_mtu(uplink->pdn, uplink->packet))
        return "the data is longer than the link MTU";
    if (control_plane) {
        uplink->ebi = uplink->pdn->ebi;
    } else if (!uplink->ebi) {
        const struct sim_bearer *bearer = choose_bearer(ue, uplink);
        if (!bearer)
            return "no uplink packet filter fits";
        uplink->ebi = bearer->ebi;
    }
    if (!control_plane && !sim_ue_e_rab(ue, uplink->ebi))
        return "the bearer has no radio bearer";
    return vue_count_against_limits(ue, uplink->pdn, control_plane, uplink->exception);
}

static void count(struct sim_bearer *bearer, enum direction direction, struct bytes packet)
{
    bearer->traffic[direction].packets++;
    bearer->traffic[direction].octets += packet.size;
}

static const char *admit(struct sim_ue *ue, struct sim_uplink *uplink, bool control_plane)
{
    const char *why_not = obstacle(ue, uplink, control_plane);
    if (!why_not)
        count(sim_ue_bearer(ue, uplink->ebi), UPLINK, uplink->packet);
    else if (vue_extras(ue))
        ue->extras->discarded++;
    return why_not;
}

static struct nas_message data_transport(const struct sim_uplink *uplink)
{
    return (struct nas_message){
        NAS_ESM_DATA_TRANSPORT, uplink->ebi,
        .esm_data_transport = {uplink->packet,
                               uplink->release_assistance ? &uplink->release_assistance : NULL}};
}

const char *vue_send_packet(struct sim_ue *ue, struct sim_uplink *uplink)
{
    bool control_plane = vue_uses_control_plane(ue, uplink->pdn);
    const char *why_not = admit(ue, uplink, control_plane);
    if (why_not)
        return why_not;
    if (control_plane) {
        struct nas_message message = data_transport(uplink);
        vue_send(ue, &message);
    } else {
        venb_send_packet(sim_ue_e_rab(ue, uplink->ebi), uplink->packet);
    }
    return NULL;
}

const char *vue_carry_packet(struct sim_job *service, struct sim_uplink *uplink)
{
    const char *why_not = admit(service->ue, uplink, true);
    struct nas_message message = data_transport(uplink);
    return why_not || vue_job_keep(service, &message) ? why_not : "out of memory";
}

static bool is_own_address(const struct sim_pdn *pdn, const struct ip *ip)
{
    if (ip->size == 4)
        return pdn->ipv4 && ipv4_number(ip) == pdn->ipv4;
    return pdn->interface_id && ipv6_interface_id(ip) == pdn->interface_id;
}

static bool is_link_local(const struct ip *ip)
{
    return ip->size == 16 && ipv6_prefix(ip) == LINK_LOCAL_PREFIX;
}

static void take_ip_packet(struct sim_ue *ue, struct sim_pdn *pdn, const struct packet *packet,
                           struct bytes octets)
{
    const struct sim_hooks *hooks = &ue->sim->hooks;
    struct writer out = WRITER_ON(ue->sim->workspace->packet);
    struct echo echo;
    bool is_echo = is_own_address(pdn, &packet->destination) && echo_parse(packet, &echo);
    if (is_echo && echo.is_reply && vue_echo_replied(ue, &echo))
        return;
    /* Link-local addresses are not unique among UEs, so such packets never go to the host. */
    if (hooks->to_host && !is_link_local(&packet->destination))
        hooks->to_host(hooks->context, octets);
    else if (is_echo && echo_answer(packet, &out))
        vue_send_packet(ue, &(struct sim_uplink){pdn, .packet = written(&out)});
}

static void report(const struct sim_ue *ue, uint8_t ebi, struct bytes octets, bool control_plane)
{
    if (vue_is_quiet(ue))
        return;
    struct event event = event_about(vue_subject(ue, ebi), EVENT_DATA,
                                     control_plane ? "control-plane" : "user-plane");
    event.direction = DOWNLINK;
    event.payload = octets;
    control_emit(ue->sim->control, &event);
}

void vue_receive_packet(struct sim_ue *ue, uint8_t ebi, struct bytes octets, bool control_plane)
{
    struct sim_bearer *bearer = sim_ue_bearer(ue, ebi);
    if (!bearer)
        return;
    count(bearer, DOWNLINK, octets);
    /* Packets for the host get no event, or they would push the signalling out of the journal. */
    if (control_plane || !is_ip(bearer->pdn) || !ue->sim->hooks.to_host)
        report(ue, ebi, octets, control_plane);
    struct packet packet;
    bool parsed = is_ip(bearer->pdn) && packet_parse(octets, &packet);
    if (parsed && vue_configure_address(ue, bearer->pdn, &packet))
        return;
    if (!vue_loop_back(ue, bearer, octets, control_plane) && parsed)
        take_ip_packet(ue, bearer->pdn, &packet, octets);
}

/* For an unknown bearer, 7.3.2 k. */
void vue_on_esm_data(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_message *message = &in->message;
    if (!vue_knows_pti(ue, message->pti)) /* 7.3.1 n */
        return;
    if (sim_ue_bearer(ue, message->ebi))
        vue_receive_packet(ue, message->ebi, message->esm_data_transport.user_data, true);
    else
        vue_send_status(ue, message, ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY);
}
