/* TS 36.413 8.2: E-RAB management. */
#include "mme/esm/esm.h"
#include "mme/workspace.h"

static struct s1ap_qos qos_of(const struct eps_qos *qos, struct s1ap_arp arp,
                              struct s1ap_gbr *rates)
{
    *rates =
        (struct s1ap_gbr){MIN(qos->mbr_dl, E_RAB_RATE_MOST), MIN(qos->mbr_ul, E_RAB_RATE_MOST),
                          MIN(qos->gbr_dl, E_RAB_RATE_MOST), MIN(qos->gbr_ul, E_RAB_RATE_MOST)};
    return (struct s1ap_qos){qos->qci, arp, qos_is_gbr(qos) ? rates : NULL};
}

static void describe(const struct bearer *bearer, const struct enb *enb, struct e_rab_list *list)
{
    const struct ip *configured = &enb->mme->config.s1u_address;
    list->items[list->count] = (struct s1ap_e_rab_to_setup){
        .e_rab_id = bearer->ebi,
        .qos = qos_of(&bearer->qos, bearer->arp, &list->rates[list->count]),
        .address = s1ap_address_of(ip_is_unspecified(configured) ? enb->local.ip : *configured),
        .teid = tunnel_teid(bearer->tunnel),
        .non_ip = bearer->pdn->type == PDN_TYPE_NON_IP,
        .ethernet = bearer->pdn->type == PDN_TYPE_ETHERNET,
    };
    list->count++;
}

void e_rabs_describe(const struct ue *ue, const struct enb *enb, struct e_rab_list *list)
{
    list->count = 0;
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer_has_user_plane(bearer))
            describe(bearer, enb, list);
}

static void add_rate(uint64_t *sum, uint64_t rate)
{
    const uint64_t unstated = 1000000000;
    *sum = MIN(*sum + MIN(rate ? rate : unstated, E_RAB_RATE_MOST), E_RAB_RATE_MOST);
}

/* TS 23.401 4.7.3, as it is once `changed`, if any, has the APN-AMBR `ambr`. */
static struct s1ap_ambr ue_ambr_with(const struct ue *ue, const struct pdn *changed,
                                     const struct ambr *ambr)
{
    const struct ambr *limit = &ue->mme->config.ue_ambr;
    struct s1ap_ambr sum = {0};
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next) {
        if (!bearer_is_default(bearer) || !bearer_has_user_plane(bearer))
            continue;
        const struct ambr *its = bearer->pdn == changed ? ambr : &bearer->pdn->ambr;
        add_rate(&sum.downlink, its->dl);
        add_rate(&sum.uplink, its->ul);
    }
    return (struct s1ap_ambr){limit->dl ? MIN(limit->dl, E_RAB_RATE_MOST) : sum.downlink,
                              limit->ul ? MIN(limit->ul, E_RAB_RATE_MOST) : sum.uplink};
}

struct s1ap_ambr ue_ambr(const struct ue *ue)
{
    return ue_ambr_with(ue, NULL, NULL);
}

bool e_rab_setup(struct bearer *bearer, const struct sealed *nas)
{
    struct connection *connection = bearer->ue->connection;
    if (connection->context == CONTEXT_NONE) {
        context_setup(bearer->ue, bearer, nas);
        return bearer->e_rab == E_RAB_REQUESTED;
    }
    struct s1ap_ambr ambr = ue_ambr(bearer->ue);
    struct e_rab_list list;
    list.count = 0;
    describe(bearer, connection->enb, &list);
    list.items[0].nas_pdu = nas->pdu;
    struct s1ap_pdu request = {
        S1AP_E_RAB_SETUP_REQUEST,
        .e_rab_setup_request = {IDS_OF(connection), .e_rabs = {list.items, 1},
                                .ue_ambr = bearer_is_default(bearer) ? &ambr : NULL},
    };
    if (s1_send(connection, &request, nas))
        bearer->e_rab = E_RAB_REQUESTED;
    return bearer->e_rab == E_RAB_REQUESTED;
}

bool e_rab_modify(struct bearer *bearer, const struct eps_qos *qos, struct s1ap_arp arp,
                  const struct ambr *ambr, const struct sealed *nas)
{
    struct connection *connection = bearer->ue->connection;
    struct s1ap_ambr total = ue_ambr_with(bearer->ue, bearer->pdn, ambr);
    struct s1ap_gbr rates;
    struct s1ap_e_rab_to_modify item = {bearer->ebi, qos_of(qos, arp, &rates), nas->pdu, NULL};
    struct s1ap_pdu request = {
        S1AP_E_RAB_MODIFY_REQUEST,
        .e_rab_modify_request = {IDS_OF(connection), .e_rabs = {&item, 1},
                                 .ue_ambr = bearer_is_default(bearer) ? &total : NULL},
    };
    return s1_send(connection, &request, nas);
}

bool e_rab_release(struct bearer *bearer, const struct sealed *nas)
{
    struct ue *ue = bearer->ue;
    struct s1ap_e_rab_cause items[EBIS];
    size_t count = 0;
    for (const struct bearer *other = ue->bearers; other; other = other->next)
        if (bearer_goes_with(other, bearer) && other->e_rab != E_RAB_NONE)
            items[count++] = (struct s1ap_e_rab_cause){other->ebi, S1AP_CAUSE(NAS, NORMAL_RELEASE)};
    if (!count || !ue_is_connected(ue))
        return false;
    struct s1ap_ambr ambr = ue_ambr(ue);
    struct s1ap_pdu command = {
        S1AP_E_RAB_RELEASE_COMMAND,
        .e_rab_release_command = {IDS_OF(ue->connection), .e_rabs_to_release = {items, count},
                                  .ue_ambr =
                                      bearer_is_default(bearer) && ambr.uplink ? &ambr : NULL,
                                  .nas_pdu = nas ? nas->pdu : (struct bytes){0}},
    };
    if (!s1_send(ue->connection, &command, nas))
        return false;
    for (struct bearer *other = ue->bearers; other; other = other->next)
        if (bearer_goes_with(other, bearer))
            bearer_lose_radio(other);
    return true;
}

struct bearer *e_rab_connect(struct ue *ue, const struct s1ap_e_rab_tunnel *tunnel)
{
    struct bearer *bearer = ue_bearer(ue, tunnel->e_rab_id);
    const struct s1ap_address *address = &tunnel->address;
    bool ipv6 =
        !address->ipv4.size || (address->ipv6.size && ue->mme->config.s1u_address.size == 16);
    if (!bearer || bearer->e_rab == E_RAB_NONE)
        return NULL;
    bearer->e_rab = E_RAB_ESTABLISHED;
    tunnel_connect(ue->mme->gateway, bearer->tunnel, ipv6 ? &address->ipv6 : &address->ipv4,
                   tunnel->teid);
    return bearer;
}

static struct outcome failure_of(const struct s1ap_e_rab_cause *item)
{
    return (struct outcome){RESULT_REJECTED, cause_of_s1ap(item->cause),
                            "the eNB refused the E-RAB"};
}

/* TS 24.301 6.4.4.6 */
static void e_rab_lost(struct bearer *bearer, struct outcome outcome)
{
    struct ue *ue = bearer->ue;
    uint8_t ebi = bearer->ebi;
    bearer_lose_radio(bearer);
    transaction_enb_answered(bearer, S1AP_E_RAB_SETUP_RESPONSE, outcome);
    bearer = ue_bearer(ue, ebi);
    if (bearer)
        bearer_release(bearer, outcome);
}

void e_rabs_set_up(struct ue *ue, struct s1ap_e_rab_tunnels done, struct s1ap_e_rab_causes failed)
{
    for (size_t i = 0; i < done.count; i++) {
        struct bearer *bearer = e_rab_connect(ue, &done.items[i]);
        if (bearer)
            transaction_enb_answered(bearer, S1AP_E_RAB_SETUP_RESPONSE, SUCCEEDED);
    }
    for (size_t i = 0; i < failed.count; i++) {
        struct bearer *bearer = ue_bearer(ue, failed.items[i].e_rab_id);
        if (!bearer || bearer->e_rab != E_RAB_REQUESTED)
            continue;
        if (bearer->transaction && is_handover_cause(failed.items[i].cause))
            transaction_postpone(bearer);
        else
            e_rab_lost(bearer, failure_of(&failed.items[i]));
    }
}

void e_rab_setup_answered(struct connection *connection, const struct s1ap_pdu *pdu)
{
    const struct s1ap_e_rab_setup_response *response = &pdu->e_rab_setup_response;
    e_rabs_set_up(connection->ue, response->e_rabs, response->e_rabs_failed);
}

static void pass_on(struct ue *ue, enum s1ap_message response, struct s1ap_e_rab_items done,
                    struct s1ap_e_rab_causes failed)
{
    for (size_t i = 0; i < done.count + failed.count; i++) {
        const struct s1ap_e_rab_cause *refused =
            i < done.count ? NULL : &failed.items[i - done.count];
        struct bearer *bearer =
            bearer_find(ue, refused ? refused->e_rab_id : done.items[i].e_rab_id);
        if (bearer)
            transaction_enb_answered(bearer, response, refused ? failure_of(refused) : SUCCEEDED);
    }
}

void e_rab_modify_answered(struct connection *connection, const struct s1ap_pdu *pdu)
{
    const struct s1ap_e_rab_modify_response *response = &pdu->e_rab_modify_response;
    pass_on(connection->ue, pdu->type, response->e_rabs, response->e_rabs_failed);
}

void e_rab_release_answered(struct connection *connection, const struct s1ap_pdu *pdu)
{
    const struct s1ap_e_rab_release_response *response = &pdu->e_rab_release_response;
    pass_on(connection->ue, pdu->type, response->e_rabs, response->e_rabs_failed);
}

void e_rab_release_indicated(struct connection *connection, const struct s1ap_pdu *pdu)
{
    struct s1ap_e_rab_causes released = pdu->e_rab_release_indication.e_rabs;
    struct ue *ue = connection->ue;
    for (const struct s1ap_e_rab_cause *item = released.items; released.count--; item++) {
        struct bearer *bearer = ue_bearer(ue, item->e_rab_id);
        struct cause cause = cause_of_s1ap(item->cause);
        if (!bearer || bearer->e_rab == E_RAB_NONE)
            continue;
        bearer_lose_radio(bearer);
        bearer_release(bearer,
                       (struct outcome){RESULT_ABORTED, cause, "the eNB released the E-RAB"});
        ue_report(ue, PROCEDURE_RELEASE_E_RAB, item->e_rab_id,
                  (struct outcome){RESULT_SUCCESS, cause, NULL});
    }
}

uint16_t e_rab_bits(struct s1ap_e_rab_tunnels tunnels)
{
    uint16_t bits = 0;
    for (size_t i = 0; i < tunnels.count; i++) {
        uint16_t bit = 1 << tunnels.items[i].e_rab_id % EBIS;
        if (bits & bit)
            return 0;
        bits |= bit;
    }
    return bits;
}

void e_rabs_keep_only(struct ue *ue, uint16_t kept, const char *why)
{
    for (struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (!(kept >> bearer->ebi & 1))
            bearer_lose_radio(bearer);
    for (uint8_t ebi = EBI_FIRST; ebi <= EBI_LAST; ebi++) {
        struct bearer *bearer = ue_bearer(ue, ebi);
        if (bearer && bearer_has_user_plane(bearer) && !(kept >> ebi & 1))
            bearer_release(bearer, ABORTED(why));
    }
}

void e_rab_modification_indicated(struct connection *connection, const struct s1ap_pdu *pdu)
{
    struct s1ap_e_rab_tunnels wanted = pdu->e_rab_modification_indication.e_rabs;
    struct s1ap_e_rab_item done[EBIS];
    struct s1ap_e_rab_cause failed[EBIS];
    size_t done_count = 0, failed_count = 0;
    if (!e_rab_bits(wanted)) { /* 8.2.4.4 */
        connection_release(connection, S1AP_CAUSE(RADIO_NETWORK, MULTIPLE_E_RAB_ID_INSTANCES));
        return;
    }
    for (const struct s1ap_e_rab_tunnel *item = wanted.items; wanted.count--; item++) {
        if (e_rab_connect(connection->ue, item))
            done[done_count++] = (struct s1ap_e_rab_item){item->e_rab_id};
        else
            failed[failed_count++] = (struct s1ap_e_rab_cause){
                item->e_rab_id, S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_E_RAB_ID)};
    }
    struct s1ap_pdu confirm = {
        S1AP_E_RAB_MODIFICATION_CONFIRM,
        .e_rab_modification_confirm = {IDS_OF(connection), .e_rabs = {done, done_count},
                                       .e_rabs_failed = {failed, failed_count},
                                       .diagnostics = connection->enb->mme->workspace->diagnostics},
    };
    s1_send(connection, &confirm, NULL);
    ue_report(connection->ue, PROCEDURE_MODIFY_E_RAB, done_count ? done[0].e_rab_id : 0,
              done_count ? SUCCEEDED : REJECTED(cause_of_s1ap(failed[0].cause)));
}
