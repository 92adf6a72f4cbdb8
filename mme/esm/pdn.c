/* TS 24.301 6.2 and 6.5.1.3: a PDN connection's APN, type, addresses and options. */
#include "mme/esm/esm.h"

struct pdn_plan {
    const struct apn *apn;
    const struct subscribed_apn *subscribed;
    const char *name;
    bool emergency;
    enum nas_pdn_type type;
    uint8_t type_cause; /* why the type is not the one asked for, or 0 */
    uint8_t qci;        /* in place of the APN's, or 0 */
    uint8_t ebi;
    struct bytes asked; /* the UE's options */
    bool extended;
    struct bytes options;
    uint8_t room[PCO_EXTENDED_ROOM];
};

static bool has_pcscf(const struct pco_settings *settings)
{
    return settings->pcscf_ipv4[0].size || settings->pcscf_ipv6[0].size;
}

/* TS 23.401 4.3.12.4. If no APN is for emergencies, "sos" is made from the one that has IMS. */
static uint8_t choose_emergency_apn(const struct mme_config *config, struct pdn_plan *choice)
{
    enum { QCI_IMS_SIGNALLING = 5 };
    static const struct subscribed_apn anyone = {0};
    const struct apn *own = NULL, *ims = config->apns;
    for (size_t i = config->apn_count; i-- > 0;) {
        const struct apn *apn = &config->apns[i];
        own = apn->emergency ? apn : own;
        ims = has_pcscf(&apn->pco) ? apn : ims;
    }
    choice->apn = own ? own : ims;
    choice->name = own ? own->name : "sos";
    choice->qci = own ? 0 : QCI_IMS_SIGNALLING;
    choice->subscribed = &anyone;
    return config->emergency == EMERGENCY_OFF ? ESM_CAUSE_SERVICE_OPTION_NOT_SUPPORTED : 0;
}

/* An emergency call needs no password, but cannot be made without a P-CSCF. */
static void adapt_to_emergency(const struct apn *apn, struct pco_settings *settings)
{
    settings->user[0] = settings->password[0] = '\0';
    if (has_pcscf(settings))
        return;
    if (apn->ipv4_pool.ip.size)
        settings->pcscf_ipv4[0] = gateway_address_of_pool(&apn->ipv4_pool);
    if (apn->ipv6_pool.ip.size)
        settings->pcscf_ipv6[0] = gateway_address_of_pool(&apn->ipv6_pool);
}

/* These return an ESM cause, or 0. */
static uint8_t choose_apn(const struct ue *ue, const char *asked, struct pdn_plan *choice)
{
    const struct mme_config *config = &ue->mme->config;
    const struct subscription *subscription = hss_subscription(ue->mme->hss, ue->imsi);
    if (choice->emergency)
        return choose_emergency_apn(config, choice);
    if (!subscription)
        return ESM_CAUSE_REQUESTED_SERVICE_OPTION_NOT_SUBSCRIBED;
    bool has_own = subscription->apn_count && strcmp(subscription->apns[0].name, "*") != 0;
    const char *usual = has_own ? subscription->apns[0].name : config->apns[0].name;
    choice->name = asked && asked[0] ? asked : usual;
    choice->apn = nas_apn_is_valid(choice->name) ? apn_find(config, choice->name) : NULL;
    choice->subscribed = subscription_apn(subscription, choice->name);
    choice->qci = nas_apn_equal(choice->name, usual) ? subscription->qci : 0;
    if (!choice->apn) {
        ue_notice(ue, LEVEL_INFO, "unknown-apn", "the APN \"%s\" is not configured", choice->name);
        return ESM_CAUSE_MISSING_OR_UNKNOWN_APN;
    }
    return choice->subscribed ? 0 : ESM_CAUSE_REQUESTED_SERVICE_OPTION_NOT_SUBSCRIBED;
}

/* 6.2.2, 6.5.1.4.1 */
static uint8_t choose_type(enum nas_pdn_type asked, struct pdn_plan *choice)
{
    const struct apn *apn = choice->apn;
    unsigned families =
        (apn->ipv4_pool.ip.size || choice->subscribed->ipv4.size ? PDN_TYPE_IPV4 : 0) |
        (apn->ipv6_pool.ip.size || choice->subscribed->ipv6.size ? PDN_TYPE_IPV6 : 0);
    const uint8_t only[] = {
        apn->non_ip ? ESM_CAUSE_PDN_TYPE_NON_IP_ONLY_ALLOWED
                    : ESM_CAUSE_PDN_TYPE_ETHERNET_ONLY_ALLOWED,
        [PDN_TYPE_IPV4] = ESM_CAUSE_PDN_TYPE_IPV4_ONLY_ALLOWED,
        [PDN_TYPE_IPV6] = ESM_CAUSE_PDN_TYPE_IPV6_ONLY_ALLOWED,
        [PDN_TYPE_IPV4V6] = ESM_CAUSE_PDN_TYPE_IPV4V6_ONLY_ALLOWED,
    };
    const enum nas_pdn_type unused_ipv6 = 4; /* 9.9.4.10 */
    asked = asked == unused_ipv6 ? PDN_TYPE_IPV6 : asked;
    choice->type = asked;
    if (asked == PDN_TYPE_NON_IP || asked == PDN_TYPE_ETHERNET)
        return (asked == PDN_TYPE_NON_IP ? apn->non_ip : apn->ethernet) ? 0 : only[families];
    if (asked < PDN_TYPE_IPV4 || asked > PDN_TYPE_IPV4V6)
        return ESM_CAUSE_UNKNOWN_PDN_TYPE;
    choice->type = asked & families;
    if (choice->type != asked)
        choice->type_cause = only[families];
    if (choice->type == PDN_TYPE_IPV4V6 && apn->single_address) {
        choice->type = PDN_TYPE_IPV4;
        choice->type_cause = ESM_CAUSE_SINGLE_ADDRESS_BEARERS_ONLY_ALLOWED;
    }
    return choice->type ? 0 : only[families];
}

/* The default bearer of a connection to the same APN and family, or of another for emergency. */
static struct bearer *find_duplicate(const struct ue *ue, const struct pdn_plan *choice)
{
    for (struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next) {
        const struct pdn *pdn = bearer->pdn;
        bool both_ip = pdn->type <= PDN_TYPE_IPV4V6 && choice->type <= PDN_TYPE_IPV4V6;
        bool overlaps = both_ip ? pdn->type & choice->type : pdn->type == choice->type;
        if (bearer_is_default(bearer) && pdn->emergency == choice->emergency &&
            (pdn->emergency || (overlaps && nas_apn_equal(interned_text(pdn->apn), choice->name))))
            return bearer;
    }
    return NULL;
}

/*
 * 6.5.1.6 a, b and e. A connection that is still coming or already going gives way, since the UE
 * has left it behind. Its EBI is avoided, so that no late answer is taken for the new bearer's.
 */
static uint8_t make_way(struct ue *ue, const struct nas_message *request, struct pdn_plan *choice)
{
    uint8_t type = request->pdn_connectivity_request.request_type;
    struct bearer *old = find_duplicate(ue, choice);
    /* An APN for emergencies stands for the P-GW of the MME's emergency configuration data. */
    if (!old && (type == REQUEST_TYPE_HANDOVER ||
                 (type == REQUEST_TYPE_EMERGENCY_HANDOVER && !choice->apn->emergency)))
        return ESM_CAUSE_PDN_CONNECTION_DOES_NOT_EXIST;
    choice->ebi = bearer_free_ebi(ue);
    for (; old; old = find_duplicate(ue, choice)) {
        if (bearer_is_established(old) || !old->transaction)
            return ESM_CAUSE_MULTIPLE_PDN_CONNECTIONS_FOR_A_GIVEN_APN_NOT_ALLOWED;
        transaction_end(old, old->state == BEARER_INACTIVE
                                 ? SUCCEEDED
                                 : ABORTED("the UE asked for the PDN connection anew"));
    }
    if (esm_pti_is_in_use(ue, request->pti))
        return ESM_CAUSE_PTI_ALREADY_IN_USE;
    choice->ebi = choice->ebi ? choice->ebi : bearer_free_ebi(ue);
    return choice->ebi ? 0 : ESM_CAUSE_MAXIMUM_NUMBER_OF_EPS_BEARERS_REACHED;
}

/* 6.6.1.1. A UE that sends plain PCO, and does not claim to support ePCO, is answered in PCO. */
static bool may_extend_options(const struct ue *ue, const struct pdn_plan *choice,
                               const struct nas_pdn_connectivity_request *request)
{
    bool implied = ue->nb_iot || choice->type > PDN_TYPE_IPV4V6;
    return request->epco.data || ue_can(ue, UE_CAP_EPCO) || (implied && !request->pco.data);
}

/* The default contents of TS 36.508 4.7.3 use PCO, unless something needs ePCO. */
static bool keeps_plain_options(const struct ue *ue, const struct pdn_plan *choice,
                                const struct nas_pdn_connectivity_request *request)
{
    return ue->mme->config.profile == PROFILE_TS_36_508 && !request->epco.data && !ue->nb_iot &&
           choice->type <= PDN_TYPE_IPV4V6 && choice->options.size <= PCO_MAX &&
           !pco_has(choice->options, DOWNLINK, PCO_DNS_SECURITY);
}

static uint8_t answer_options(const struct ue *ue,
                              const struct nas_pdn_connectivity_request *request,
                              struct pdn_plan *choice)
{
    struct writer out = WRITER_ON(choice->room);
    struct pco_settings settings = choice->apn->pco;
    bool may_extend = may_extend_options(ue, choice, request);
    if (choice->emergency)
        adapt_to_emergency(choice->apn, &settings);
    choice->asked = request->epco.data ? request->epco : request->pco;
    if (pco_has(choice->asked, UPLINK, PCO_MSISDN))
        settings.msisdn = hss_msisdn(ue->mme->hss, ue->imsi);
    if (!pco_answer(choice->asked, &settings, may_extend, &out))
        return ESM_CAUSE_USER_AUTHENTICATION_OR_AUTHORIZATION_FAILED;
    if (choice->asked.data || out.size > 1 || ue->mme->config.profile == PROFILE_TS_36_508)
        choice->options = written(&out);
    choice->extended = may_extend && !keeps_plain_options(ue, choice, request);
    return 0;
}

static uint8_t choose(struct ue *ue, const struct nas_message *message, struct pdn_plan *choice)
{
    const struct nas_pdn_connectivity_request *request = &message->pdn_connectivity_request;
    uint8_t cause = choose_apn(ue, request->apn, choice);
    cause = cause ? cause : choose_type(request->pdn_type, choice);
    cause = cause ? cause : answer_options(ue, request, choice);
    return cause ? cause : make_way(ue, message, choice);
}

static struct session *open_session(struct ue *ue, const struct pdn_plan *choice)
{
    struct session_request request = {
        .owner = pool_handle(ue),
        .kind = choice->type == PDN_TYPE_NON_IP     ? SESSION_NON_IP
                : choice->type == PDN_TYPE_ETHERNET ? SESSION_ETHERNET
                                                    : SESSION_IP,
        .settings = &choice->apn->pco,
    };
    if (request.kind == SESSION_IP && choice->type & PDN_TYPE_IPV4) {
        request.ipv4_pool = choice->apn->ipv4_pool;
        request.static_ipv4 = choice->subscribed->ipv4;
        request.dhcp = pco_asks_for_dhcpv4(choice->asked);
    }
    if (request.kind == SESSION_IP && choice->type & PDN_TYPE_IPV6) {
        request.ipv6_pool = choice->apn->ipv6_pool;
        request.static_ipv6 = choice->subscribed->ipv6;
    }
    enum session_refusal why;
    struct session *session = session_open(ue->mme->gateway, &request, &why);
    if (session && session->ipv6_prefix)
        advertisements_start(ue->mme);
    if (!session && why != SESSION_NO_MEMORY)
        ue_notice(ue, LEVEL_WARNING, "limit", "no address on the APN \"%s\": %s", choice->name,
                  why == SESSION_POOL_EMPTY ? "its pool is empty" : "the static one is in use");
    return session;
}

void pdn_free(struct mme *mme, struct pdn *pdn)
{
    session_close(mme->gateway, pdn->session);
    intern_release(&mme->interned, &pdn->apn);
    pool_give(&mme->pdns, pdn);
}

static struct bearer *create(struct ue *ue, const struct pdn_plan *choice)
{
    struct mme *mme = ue->mme;
    struct pdn *pdn = pool_take(&mme->pdns);
    struct bearer *bearer = NULL;
    if (!pdn)
        return NULL;
    *pdn = (struct pdn){.session = open_session(ue, choice),
                        .ambr = ambr_round(choice->apn->ambr),
                        .type = choice->type,
                        .ebi = choice->ebi,
                        .emergency = choice->emergency,
                        .control_plane_only = ue->control_plane};
    if (pdn->session && intern(&mme->interned, &pdn->apn, bytes_of_text(choice->name)))
        bearer = bearer_new(ue, pdn, pdn->ebi);
    if (!bearer) {
        pdn_free(mme, pdn);
        return NULL;
    }
    session_use_control_plane(pdn->session, pdn->control_plane_only);
    session_watch(pdn->session, choice->type > PDN_TYPE_IPV4V6);
    bearer->qos = eps_qos_round(choice->apn->qos);
    bearer->qos.qci = choice->qci ? choice->qci : bearer->qos.qci;
    bearer->arp = choice->apn->arp;
    if (choice->emergency && !choice->apn->emergency)
        bearer->arp = (struct s1ap_arp){.priority = 1, .may_preempt = true};
    return bearer;
}

static struct nas_pdn_address address_of(const struct pdn *pdn)
{
    struct nas_pdn_address address = {.type = pdn->type};
    struct writer ipv4 = WRITER_ON(address.ipv4), interface_id = WRITER_ON(address.interface_id);
    write_u32(&ipv4, pdn->session->dhcp ? 0 : pdn->session->ipv4);
    write_uint(&interface_id, pdn->session->interface_id, sizeof address.interface_id);
    return address;
}

static void write_request(const struct bearer *bearer, uint8_t pti, const struct pdn_plan *choice,
                          struct writer *out)
{
    const struct pdn *pdn = bearer->pdn;
    const struct apn *apn = choice->apn;
    uint8_t wlan_offload = (uint8_t)apn->wlan_offload;
    uint16_t rate = (uint16_t)apn->serving_plmn_rate;
    bool has_rate = apn->serving_plmn_rate != NOT_SET && pdn->control_plane_only; /* 6.3.8 */
    struct coded_rates qos, ambr = {0};
    plan_code_qos(bearer->ue, &bearer->qos, &qos);
    if (pdn->ambr.dl || pdn->ambr.ul)
        ambr_encode(&pdn->ambr, &ambr);
    struct nas_message request = {
        NAS_ACTIVATE_DEFAULT_BEARER_REQUEST,
        bearer->ebi,
        pti,
        .activate_default_bearer_request =
            {
                .qos = qos.ie,
                .apn = choice->name,
                .address = address_of(pdn),
                .apn_ambr = ambr.ie,
                .extended_apn_ambr = ambr.extended,
                .cause = choice->type_cause ? &choice->type_cause : NULL,
                .pco = choice->extended ? (struct bytes){0} : choice->options,
                .epco = choice->extended ? choice->options : (struct bytes){0},
                .wlan_offload = apn->wlan_offload == NOT_SET ? NULL : &wlan_offload,
                .control_plane_only =
                    pdn->control_plane_only ? NAS_OCTET(CONTROL_PLANE_ONLY) : NULL,
                .serving_plmn_rate_control = has_rate ? &rate : NULL,
            },
    };
    nas_encode(&request, out);
}

struct bearer *pdn_open(struct ue *ue, const struct nas_message *message, struct writer *out,
                        struct refusal *refusal)
{
    const struct nas_pdn_connectivity_request *request = &message->pdn_connectivity_request;
    struct pdn_plan choice;
    memset(&choice, 0, offsetof(struct pdn_plan, room));
    choice.emergency = ue->emergency || nas_request_is_for_emergency(request);
    if (nas_rules_refuse_completed(ue, message, refusal) ||
        (!choice.emergency && esm_is_congested(ue, message, refusal)))
        return NULL;
    uint8_t cause = choose(ue, message, &choice);
    struct bearer *bearer = cause ? NULL : create(ue, &choice);
    if (!bearer) {
        *refusal = esm_refusal(cause ? cause : ESM_CAUSE_INSUFFICIENT_RESOURCES);
        return NULL;
    }
    bearer->pdn->low_priority_requested = nas_has(request->device_properties, DEVICE_LOW_PRIORITY);
    bearer->pdn->apn_requested = request->apn && request->apn[0];
    write_request(bearer, message->pti, &choice, out);
    return bearer;
}
