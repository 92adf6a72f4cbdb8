/* Works out and checks what a dedicated bearer or a modification will signal. */
#include "mme/esm/esm.h"

#define unsound(esm, member, ...)                                                                  \
    (plan->cause = (esm), refuse_member(error, ERROR_INVALID, member, __VA_ARGS__))
#define conflict(esm, member, ...)                                                                 \
    (plan->cause = (esm), refuse_member(error, ERROR_CONFLICT, member, __VA_ARGS__))
#define impossible(esm, ...) (plan->cause = (esm), refuse(error, ERROR_CONFLICT, __VA_ARGS__))

/* TS 36.508 table 6.6.2-1 */
static const struct eps_qos references[] = {
    [1] = {1, 384000, 384000, 128000, 128000},
    [2] = {5, 384000, 384000, 128000, 128000},
};

void plan_code_qos(const struct ue *ue, const struct eps_qos *qos, struct coded_rates *coded)
{
    bool reference = ue->mme->config.profile == PROFILE_TS_36_508;
    eps_qos_encode(qos, reference ? QOS_TS_36_508 : QOS_SHORTEST, coded);
}

static bool sets_rates(const struct eps_qos *qos)
{
    return (qos->mbr_ul & qos->mbr_dl & qos->gbr_ul & qos->gbr_dl) != RATE_NOT_SET;
}

/* If only one of MBR and GBR is given, the other is adjusted so that GBR stays within MBR. */
static void merge_rates(uint64_t *mbr, uint64_t *gbr, uint64_t wanted_mbr, uint64_t wanted_gbr)
{
    if (wanted_mbr != RATE_NOT_SET)
        *mbr = wanted_mbr;
    if (wanted_gbr != RATE_NOT_SET)
        *gbr = wanted_gbr;
    if (*gbr > *mbr && wanted_gbr == RATE_NOT_SET)
        *gbr = *mbr;
    else if (*gbr > *mbr && wanted_mbr == RATE_NOT_SET)
        *mbr = *gbr;
}

static bool sets_qci(const struct bearer_request *request)
{
    return request->has_qci || request->qos.qci;
}

static struct eps_qos merged_qos(struct eps_qos qos, const struct bearer_request *request)
{
    const struct eps_qos *wanted = &request->qos;
    qos.qci = sets_qci(request) ? wanted->qci : qos.qci;
    merge_rates(&qos.mbr_ul, &qos.gbr_ul, wanted->mbr_ul, wanted->gbr_ul);
    merge_rates(&qos.mbr_dl, &qos.gbr_dl, wanted->mbr_dl, wanted->gbr_dl);
    return eps_qos_round(qos);
}

static struct s1ap_arp merged_arp(struct s1ap_arp arp, const struct bearer_request *request)
{
    return (struct s1ap_arp){
        request->arp_priority == NOT_SET ? arp.priority : (uint8_t)request->arp_priority,
        request->may_preempt == NOT_SET ? arp.may_preempt : request->may_preempt,
        request->preemptable == NOT_SET ? arp.preemptable : request->preemptable,
    };
}

static bool check_qos(const struct eps_qos *wanted, struct bearer_plan *plan, struct error *error)
{
    const uint8_t refused = ESM_CAUSE_EPS_QOS_NOT_ACCEPTED;
    const struct eps_qos *qos = &plan->qos;
    if (!qci_is_valid(qos->qci))
        return unsound(ESM_CAUSE_UNSUPPORTED_QCI_VALUE, wanted->qci,
                       "QCI %u is not defined: use 1 to 9, another of TS 23.203, or 128 to 254",
                       qos->qci);
    if (!qos_is_gbr(qos))
        return true;
    if (!qos->mbr_ul && !qos->mbr_dl)
        return unsound(refused, wanted->mbr_dl, "a GBR bearer needs a maximum bit rate above 0");
    if (qos->gbr_dl > qos->mbr_dl || qos->gbr_ul > qos->mbr_ul)
        return unsound(refused, *(qos->gbr_dl > qos->mbr_dl ? &wanted->gbr_dl : &wanted->gbr_ul),
                       "the guaranteed bit rate is above the maximum one");
    if (MAX(qos->mbr_dl, qos->mbr_ul) > E_RAB_RATE_MAX)
        return unsound(refused, *(qos->mbr_dl > qos->mbr_ul ? &wanted->mbr_dl : &wanted->mbr_ul),
                       "S1AP cannot tell the eNB of a rate above 4 Tbps");
    return true;
}

static void begin_plan(struct bearer_plan *plan, const struct bearer_request *request)
{
    memset(plan, 0, offsetof(struct bearer_plan, operation));
    plan->operation_size = request->tft_size;
    memcpy(plan->operation, request->tft, request->tft_size);
}

/* TS 36.508 6.6.2: the network's address is the IPv6 one wherever there is one. */
static struct ip network_address(const struct pdn *pdn)
{
    return session_gateway_address(pdn->session, pdn->type == PDN_TYPE_IPV4 ? 4 : 16);
}

static bool find_linked(const struct ue *ue, const struct bearer_request *request,
                        struct bearer_plan *plan, struct error *error)
{
    const uint8_t cause = ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    uint8_t ebi = request->linked_ebi;
    struct bearer *linked = ebi ? ue_bearer(ue, ebi) : NULL;
    /* A wrong link that is forced goes into the message alone. */
    bool takes_first = !ebi || (request->force && !(linked && bearer_is_default(linked)));
    if (takes_first)
        linked = bearer_first_default(ue);
    if (!linked && takes_first)
        return impossible(cause, "the UE has no PDN connection to link a bearer to");
    if (!linked)
        return unsound(cause, request->linked_ebi, "the UE has no bearer %u: name a default bearer",
                       ebi);
    if (!bearer_is_default(linked))
        return unsound(cause, request->linked_ebi,
                       "bearer %u is a dedicated bearer: link to its default bearer, %u", ebi,
                       linked->pdn->ebi);
    if (!bearer_is_established(linked))
        return conflict(cause, request->linked_ebi, "bearer %u is %s", ebi,
                        bearer_state_name(linked->state));
    if (linked->pdn->control_plane_only)
        return conflict(ESM_CAUSE_BEARER_HANDLING_NOT_SUPPORTED, request->linked_ebi,
                        "a PDN connection for the control plane only has no dedicated bearers");
    plan->bearer = linked;
    plan->linked_ebi = ebi ? ebi : linked->ebi;
    return true;
}

static bool choose_ebi(const struct ue *ue, const struct bearer_request *request,
                       struct bearer_plan *plan, struct error *error)
{
    const uint8_t cause = ESM_CAUSE_MAXIMUM_NUMBER_OF_EPS_BEARERS_REACHED;
    plan->ebi = request->ebi ? request->ebi : bearer_free_ebi(ue);
    if (!plan->ebi)
        return impossible(cause, "the UE has all 11 bearers: deactivate one");
    if ((plan->ebi < EBI_FIRST && !request->force) || plan->ebi > EBI_LAST)
        return unsound(cause, request->ebi, "an EBI is 5 to 15");
    return !bearer_find(ue, plan->ebi) ||
           conflict(cause, request->ebi, "EBI %u is in use", plan->ebi);
}

bool plan_activation(const struct ue *ue, const struct bearer_request *request,
                     struct bearer_plan *plan, struct error *error)
{
    begin_plan(plan, request);
    uint8_t reference = request->reference ? request->reference : 1;
    if (reference >= COUNT_OF(references))
        return unsound(0, request->reference, "the reference contexts are 1 and 2");
    if (!find_linked(ue, request, plan, error) || !choose_ebi(ue, request, plan, error))
        return false;
    if (ue->nb_iot && !request->force) /* 6.4.2.1 */
        return impossible(ESM_CAUSE_BEARER_HANDLING_NOT_SUPPORTED,
                          "NB-S1 mode has no dedicated bearers") ||
               error_about(error, "forceable");

    /* A non-GBR QCI that is asked for does not bring the rates of the default reference along. */
    bool rateless = sets_qci(request) && !request->reference && !qci_is_gbr(request->qos.qci);
    plan->qos = merged_qos(rateless ? (struct eps_qos){0} : references[reference], request);
    plan->arp = merged_arp(plan->bearer->arp, request);
    if (!request->tft_size) {
        struct ip network = network_address(plan->bearer->pdn);
        struct writer out = WRITER_ON(plan->operation);
        tft_reference(reference, plan->ebi, &network, &out);
        plan->operation_size = out.size;
        plan->reference = reference;
    }
    return (request->force || check_qos(&request->qos, plan, error)) &&
           plan_filters(plan, NULL, request, error);
}

/* The bearer with that EBI, if it is active and in no procedure. */
static struct bearer *active_bearer(const struct ue *ue, uint8_t ebi, struct error *error)
{
    struct bearer *bearer = ue_bearer(ue, ebi);
    if (!bearer)
        refuse(error, ERROR_NOT_FOUND, "the UE has no bearer %u", ebi);
    else if (bearer->state != BEARER_ACTIVE || bearer->transaction)
        refuse(error, ERROR_CONFLICT, "bearer %u is %s: wait until its procedure has ended", ebi,
               bearer_state_name(bearer->state));
    else
        return bearer;
    return NULL;
}

/* TS 36.508 6.4.2.6: the bearer's own QoS, and a filter in place of one that it has. */
static void plan_modification_check(struct bearer_plan *plan)
{
    const struct bearer *bearer = plan->bearer;
    struct bytes stored = tunnel_filters(bearer->tunnel);
    struct ip network = network_address(bearer->pdn);
    struct writer out = WRITER_ON(plan->operation);
    struct tft own;
    plan->sends_qos = plan->concerns_enb = true;
    if (bearer->reference) {
        tft_reference_modification(bearer->reference, &network, &out);
    } else if (stored.size && tft_decode(stored, &own) == TFT_OK) {
        own.operation = TFT_REPLACE_FILTERS;
        own.count = 1;
        tft_encode(&own, &out);
    }
    plan->operation_size = out.size;
}

static bool plan_ambr(const struct bearer_request *request, struct bearer_plan *plan,
                      struct error *error)
{
    const struct ambr *wanted = &request->ambr, *now = &plan->bearer->pdn->ambr;
    plan->sends_ambr = (wanted->dl & wanted->ul) != RATE_NOT_SET;
    plan->ambr = ambr_round((struct ambr){wanted->dl == RATE_NOT_SET ? now->dl : wanted->dl,
                                          wanted->ul == RATE_NOT_SET ? now->ul : wanted->ul});
    if (plan->sends_ambr && !bearer_is_default(plan->bearer) && !request->force)
        return unsound(0, request->ambr, "the APN-AMBR belongs to the default bearer, %u",
                       plan->bearer->pdn->ebi);
    bool halved = plan->sends_ambr && MAX(wanted->dl, wanted->ul) == RATE_NOT_SET;
    return !halved || now->dl || now->ul ||
           unsound(0, request->ambr, "the PDN connection has no APN-AMBR yet: give both rates");
}

bool plan_modification(const struct ue *ue, const struct bearer_request *request,
                       struct bearer_plan *plan, struct error *error)
{
    begin_plan(plan, request);
    struct bearer *bearer = plan->bearer = active_bearer(ue, request->ebi, error);
    plan->cause = ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    if (!bearer || !plan_ambr(request, plan, error))
        return false;
    plan->qos = merged_qos(bearer->qos, request);
    plan->arp = merged_arp(bearer->arp, request);
    plan->reference = request->tft_size ? 0 : bearer->reference;
    plan->sends_qos = sets_qci(request) || sets_rates(&request->qos);
    plan->concerns_enb = plan->sends_qos || plan->sends_ambr || request->arp_priority != NOT_SET ||
                         request->may_preempt != NOT_SET || request->preemptable != NOT_SET;
    if (!plan->concerns_enb && !request->tft_size)
        plan_modification_check(plan);

    if (!request->force && qos_is_gbr(&plan->qos) != qos_is_gbr(&bearer->qos))
        return unsound(ESM_CAUSE_EPS_QOS_NOT_ACCEPTED, request->qos.qci,
                       "a bearer cannot change between GBR and non-GBR (TS 23.401 4.7.3)");
    if (!request->force && plan->sends_qos && !check_qos(&request->qos, plan, error))
        return false;
    return !plan->operation_size || plan_filters(plan, bearer, request, error);
}
