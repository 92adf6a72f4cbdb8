/* TS 36.413 8.2: E-RAB management. */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/workspace.h"

static struct s1ap_qos qos_of(const struct eps_qos *qos, struct s1ap_arp arp,
                              struct s1ap_gbr *rates)
{
    *rates = (struct s1ap_gbr){MIN(qos->mbr_dl, E_RAB_RATE_MAX), MIN(qos->mbr_ul, E_RAB_RATE_MAX),
                               MIN(qos->gbr_dl, E_RAB_RATE_MAX), MIN(qos->gbr_ul, E_RAB_RATE_MAX)};
    return (struct s1ap_qos){qos->qci, arp, qos_is_gbr(qos) ? rates : NULL};
}

static struct ip s1u_address_for(const struct enb *enb)
{
    const struct ip *configured = &enb->mme->config.s1u_address;
    return ip_is_unspecified(configured) ? enb->local.ip : *configured;
}

static void describe(const struct bearer *bearer, const struct enb *enb, struct e_rab_list *list)
{
    list->items[list->count] = (struct s1ap_e_rab_to_setup){
        .e_rab_id = bearer->ebi,
        .qos = qos_of(&bearer->qos, bearer->arp, &list->rates[list->count]),
        .address = s1ap_address_of(s1u_address_for(enb)),
        .teid = tunnel_teid(bearer->tunnel),
        .non_ip = bearer->pdn->type == PDN_TYPE_NON_IP,
        .ethernet = bearer->pdn->type == PDN_TYPE_ETHERNET,
    };
    list->count++;
}

void e_rabs_describe(const struct ue *ue, uint16_t ebis, const struct enb *enb,
                     struct e_rab_list *list)
{
    list->count = 0;
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (ebis >> bearer->ebi & 1 && bearer_has_user_plane(bearer))
            describe(bearer, enb, list);
}

uint16_t e_rabs_established(const struct ue *ue)
{
    uint16_t ebis = 0;
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer->e_rab == E_RAB_ESTABLISHED && bearer_has_user_plane(bearer))
            ebis |= 1 << bearer->ebi;
    return ebis;
}

static void add_rate(uint64_t *sum, uint64_t rate)
{
    const uint64_t unstated = 1000000000;
    *sum = MIN(*sum + MIN(rate ? rate : unstated, E_RAB_RATE_MAX), E_RAB_RATE_MAX);
}

/* TS 23.401 4.7.3, as it is once `changed`, if any, has the APN-AMBR `ambr`. */
static struct s1ap_ambr ue_ambr_with(const struct ue *ue, uint16_t ebis, const struct pdn *changed,
                                     const struct ambr *ambr)
{
    struct ambr limit = ue->mme->config.ue_ambr;
    if (ue->settings && ue->settings->ambr.dl)
        limit.dl = ue->settings->ambr.dl;
    if (ue->settings && ue->settings->ambr.ul)
        limit.ul = ue->settings->ambr.ul;
    struct s1ap_ambr sum = {0};
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next) {
        if (!(ebis >> bearer->ebi & 1) || !bearer_is_default(bearer) ||
            !bearer_has_user_plane(bearer))
            continue;
        const struct ambr *its = bearer->pdn == changed ? ambr : &bearer->pdn->ambr;
        add_rate(&sum.downlink, its->dl);
        add_rate(&sum.uplink, its->ul);
    }
    return (struct s1ap_ambr){limit.dl ? MIN(limit.dl, E_RAB_RATE_MAX) : sum.downlink,
                              limit.ul ? MIN(limit.ul, E_RAB_RATE_MAX) : sum.uplink};
}

struct s1ap_ambr ue_ambr(const struct ue *ue, uint16_t ebis)
{
    return ue_ambr_with(ue, ebis, NULL, NULL);
}

bool e_rab_setup(struct bearer *bearer, const struct nas_tx *nas)
{
    struct connection *connection = bearer->ue->connection;
    if (connection_is_nas_only(connection)) {
        context_setup(bearer->ue, bearer, nas);
        return bearer->e_rab == E_RAB_REQUESTED;
    }
    struct s1ap_ambr ambr = ue_ambr(bearer->ue, EVERY_EBI);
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
                  const struct ambr *ambr, const struct nas_tx *nas)
{
    struct connection *connection = bearer->ue->connection;
    struct s1ap_ambr total = ue_ambr_with(bearer->ue, EVERY_EBI, bearer->pdn, ambr);
    struct s1ap_gbr rates;
    struct s1ap_e_rab_to_modify item = {bearer->ebi, qos_of(qos, arp, &rates), nas->pdu, NULL};
    struct s1ap_pdu request = {
        S1AP_E_RAB_MODIFY_REQUEST,
        .e_rab_modify_request = {IDS_OF(connection), .e_rabs = {&item, 1},
                                 .ue_ambr = bearer_is_default(bearer) ? &total : NULL},
    };
    return s1_send(connection, &request, nas);
}

bool e_rab_release(struct bearer *bearer, const struct nas_tx *nas)
{
    struct ue *ue = bearer->ue;
    struct s1ap_e_rab_cause items[EBIS];
    size_t count = 0;
    for (const struct bearer *other = ue->bearers; other; other = other->next)
        if (bearer_goes_with(other, bearer) && other->e_rab != E_RAB_NONE)
            items[count++] = (struct s1ap_e_rab_cause){other->ebi, S1AP_CAUSE(NAS, NORMAL_RELEASE)};
    if (!count || !ue_is_connected(ue))
        return false;
    struct s1ap_ambr ambr = ue_ambr(ue, EVERY_EBI & ~(1 << bearer->ebi));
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

static struct bearer *bearer_with_e_rab(const struct ue *ue, uint8_t ebi)
{
    struct bearer *bearer = ue_bearer(ue, ebi);
    return bearer && bearer->e_rab != E_RAB_NONE ? bearer : NULL;
}

struct bearer *e_rab_connect(struct ue *ue, const struct s1ap_e_rab_tunnel *tunnel)
{
    struct bearer *bearer = bearer_with_e_rab(ue, tunnel->e_rab_id);
    const struct s1ap_address *address = &tunnel->address;
    if (!bearer)
        return NULL;
    bearer->e_rab = E_RAB_ESTABLISHED;
    const struct enb *enb = ue->connection->enb;
    struct ip own = s1u_address_for(enb);
    bool ipv6 = !address->ipv4.size || (address->ipv6.size && own.size == 16);
    struct path_ends ends = {own, ipv6 ? address->ipv6 : address->ipv4, enb->peer.ip};
    tunnel_connect(ue->mme->gateway, bearer->tunnel, &ends, tunnel->teid);
    return bearer;
}

static struct outcome failure_of(const struct s1ap_e_rab_cause *item)
{
    return (struct outcome){RESULT_REJECTED, cause_of_s1ap(item->cause),
                            "the eNB refused the E-RAB"};
}

/* 8.2.1.2, 8.2.2.2, 8.2.3.2: what the eNB refuses for a handover's sake is asked again after it. */
static bool postpone(struct bearer *bearer, enum s1ap_message response, struct s1ap_cause cause)
{
    const struct transaction *transaction = bearer->transaction;
    if (!handover_is_cause(cause) || !transaction || !transaction->awaits_enb ||
        transaction->kind->enb_response != response)
        return false;
    transaction_postpone(bearer);
    return true;
}

/*
 * TS 24.301 6.4.4.6, for the bearers that have an outcome. All of these E-RABs are gone before any
 * bearer is, so a default bearer does not have the eNB release a linked one that it has lost too.
 */
static void e_rabs_lost(struct ue *ue, const struct outcome outcomes[EBIS])
{
    for (struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (outcomes[bearer->ebi].result)
            bearer_lose_radio(bearer);
    for (int ebi = EBI_LOWEST; ebi <= EBI_LAST; ebi++) {
        struct bearer *bearer = outcomes[ebi].result ? ue_bearer(ue, ebi) : NULL;
        if (bearer && outcomes[ebi].result == RESULT_REJECTED)
            transaction_enb_answered(bearer, S1AP_E_RAB_SETUP_RESPONSE, outcomes[ebi]);
        if (bearer && (bearer = ue_bearer(ue, ebi)))
            bearer_release(bearer, outcomes[ebi]);
    }
}

void e_rabs_set_up(struct ue *ue, struct s1ap_e_rab_tunnels done, struct s1ap_e_rab_causes failed)
{
    struct outcome lost[EBIS] = {0};
    for (size_t i = 0; i < done.count; i++) {
        struct bearer *bearer = e_rab_connect(ue, &done.items[i]);
        if (bearer)
            transaction_enb_answered(bearer, S1AP_E_RAB_SETUP_RESPONSE, SUCCEEDED);
    }
    for (size_t i = 0; i < failed.count; i++) {
        struct bearer *bearer = ue_bearer(ue, failed.items[i].e_rab_id);
        if (bearer && bearer->e_rab == E_RAB_REQUESTED &&
            !postpone(bearer, S1AP_E_RAB_SETUP_RESPONSE, failed.items[i].cause))
            lost[bearer->ebi] = failure_of(&failed.items[i]);
    }
    e_rabs_lost(ue, lost);
}

void e_rabs_unanswered(struct ue *ue)
{
    struct outcome lost[EBIS] = {0};
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer->e_rab == E_RAB_REQUESTED && !bearer->transaction)
            lost[bearer->ebi] = ABORTED("the eNB did not set up the E-RAB");
    e_rabs_lost(ue, lost);
}

void e_rab_setup_answered(struct connection *connection, const struct s1ap_pdu *pdu)
{
    const struct s1ap_e_rab_setup_response *response = &pdu->e_rab_setup_response;
    struct ue *ue = connection->ue;
    bool was_requested = ue->bearers && ue->bearers->e_rab == E_RAB_REQUESTED;
    e_rabs_set_up(ue, response->e_rabs, response->e_rabs_failed);
    if (was_requested && !ue->bearers && response->e_rabs_failed.count)
        attach_enb_answered(ue, failure_of(response->e_rabs_failed.items));
    else if (was_requested && e_rabs_established(ue))
        attach_enb_answered(ue, SUCCEEDED);
}

static void pass_on(struct ue *ue, enum s1ap_message response, struct s1ap_e_rab_items done,
                    struct s1ap_e_rab_causes failed)
{
    for (size_t i = 0; i < done.count; i++) {
        struct bearer *bearer = bearer_find(ue, done.items[i].e_rab_id);
        if (bearer)
            transaction_enb_answered(bearer, response, SUCCEEDED);
    }
    for (size_t i = 0; i < failed.count; i++) {
        struct bearer *bearer = bearer_find(ue, failed.items[i].e_rab_id);
        if (bearer && !postpone(bearer, response, failed.items[i].cause))
            transaction_enb_answered(bearer, response, failure_of(&failed.items[i]));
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
    struct outcome lost[EBIS] = {0};
    for (size_t i = 0; i < released.count; i++)
        if (bearer_with_e_rab(ue, released.items[i].e_rab_id))
            lost[released.items[i].e_rab_id] =
                (struct outcome){RESULT_ABORTED, cause_of_s1ap(released.items[i].cause),
                                 "the eNB released the E-RAB"};
    e_rabs_lost(ue, lost);
    for (int ebi = EBI_LOWEST; ebi <= EBI_LAST; ebi++)
        if (lost[ebi].result)
            ue_report(ue, PROCEDURE_RELEASE_E_RAB, ebi,
                      (struct outcome){RESULT_SUCCESS, lost[ebi].cause, NULL});
}

uint16_t e_rab_bits(struct s1ap_e_rab_tunnels tunnels)
{
    uint16_t bits = 0;
    for (size_t i = 0; i < tunnels.count; i++) {
        uint8_t id = tunnels.items[i].e_rab_id;
        if (id >= EBIS || bits >> id & 1)
            return 0;
        bits |= 1 << id;
    }
    return bits;
}

struct s1ap_e_rab_causes e_rabs_unknown(const struct ue *ue, struct s1ap_e_rab_tunnels tunnels,
                                        struct s1ap_e_rab_cause storage[EBIS])
{
    size_t count = 0;
    for (size_t i = 0; i < tunnels.count; i++)
        if (!bearer_with_e_rab(ue, tunnels.items[i].e_rab_id))
            storage[count++] = (struct s1ap_e_rab_cause){
                tunnels.items[i].e_rab_id, S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_E_RAB_ID)};
    return (struct s1ap_e_rab_causes){storage, count};
}

void e_rabs_keep_only(struct ue *ue, uint16_t kept, const char *why)
{
    struct outcome lost[EBIS] = {0};
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (!(kept >> bearer->ebi & 1) && bearer_has_user_plane(bearer))
            lost[bearer->ebi] = ABORTED(why);
    e_rabs_lost(ue, lost);
}

void e_rab_modification_indicated(struct connection *connection, const struct s1ap_pdu *pdu)
{
    const struct s1ap_e_rab_modification_indication *indication =
        &pdu->e_rab_modification_indication;
    struct s1ap_e_rab_tunnels wanted = indication->e_rabs;
    struct ue *ue = connection->ue;
    struct s1ap_e_rab_item done[EBIS];
    struct s1ap_e_rab_cause unknown[EBIS];
    size_t count = 0;
    uint16_t ebis = e_rab_bits(wanted);
    uint16_t unmodified = e_rab_bits(indication->e_rabs_unmodified);
    if (!ebis || ebis & unmodified ||
        (indication->e_rabs_unmodified.count && !unmodified)) { /* 8.2.4.4 */
        connection_release(connection, S1AP_CAUSE(RADIO_NETWORK, MULTIPLE_E_RAB_ID_INSTANCES));
        return;
    }
    for (size_t i = 0; i < wanted.count; i++)
        if (e_rab_connect(ue, &wanted.items[i]))
            done[count++] = (struct s1ap_e_rab_item){wanted.items[i].e_rab_id};
    struct s1ap_pdu confirm = {
        S1AP_E_RAB_MODIFICATION_CONFIRM,
        .e_rab_modification_confirm = {IDS_OF(connection), .e_rabs = {done, count},
                                       .e_rabs_failed = e_rabs_unknown(ue, wanted, unknown),
                                       .diagnostics = ue->mme->workspace->diagnostics},
    };
    s1_send(connection, &confirm, NULL);
    ue_report(ue, PROCEDURE_MODIFY_E_RAB, count ? done[0].e_rab_id : 0,
              count ? SUCCEEDED
                    : REJECTED(cause_of_s1ap(S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_E_RAB_ID))));
}
