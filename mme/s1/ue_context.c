/* TS 36.413 8.3.1, 8.3.4 and 8.9: the UE's context in its eNB. */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/s1/enb_request.h"
#include "mme/s1/settings.h"

/* The bitmap of 9.2.1.40 starts at algorithm 1, and that of NAS at algorithm 0. */
static uint16_t algorithm_bits(struct bytes capability, size_t octet)
{
    return octet < capability.size ? (uint16_t)(capability.data[octet] << 9) & 0xe000 : 0;
}

struct s1ap_security_capabilities context_security_capabilities(const struct ue *ue)
{
    /* TS 33.401 15.2.2: without keys, the eNB must find no algorithm but the null ones. */
    struct bytes capability =
        ue->authenticated ? interned_bytes(ue->network_capability) : (struct bytes){0};
    return (struct s1ap_security_capabilities){algorithm_bits(capability, 0),
                                               algorithm_bits(capability, 1)};
}

const struct s1ap_security_capabilities *
context_nr_security_capabilities(const struct ue *ue, struct s1ap_security_capabilities *storage)
{
    struct bytes capability = interned_bytes(ue->additional_security_capability);
    *storage = (struct s1ap_security_capabilities){algorithm_bits(capability, 0),
                                                   algorithm_bits(capability, 2)};
    return capability.size && ue_can(ue, UE_CAP_DCNR) ? storage : NULL;
}

/* TS 33.401 7.2.8.1.1. The NH of NCC 1 is derived only when a handover needs it. */
static struct bytes fresh_kenb(struct ue *ue)
{
    derive_kenb(ue->security.kasme, ue->kenb_count, ue->nh);
    ue->nh_is_kenb = true;
    ue->ncc = 1;
    return BYTES_OF(ue->nh);
}

struct s1ap_security_context context_next_hop(struct ue *ue)
{
    /* TS 33.401 7.2.10: the chain stays on the old KASME until an eNB has taken the new KeNB. */
    bool rekeying = ue->emm && ue->connection->state != CONNECTION_ESTABLISHED;
    const uint8_t *kasme = rekeying ? ue->emm->old_kasme : ue->security.kasme;
    if (ue->nh_is_kenb)
        derive_nh(kasme, ue->nh, ue->nh);
    ue->nh_is_kenb = false;
    derive_nh(kasme, ue->nh, ue->nh);
    ue->ncc = (ue->ncc + 1) % 8;
    return (struct s1ap_security_context){ue->ncc, BYTES_OF(ue->nh)};
}

void context_overdue(struct connection *connection)
{
    struct ue *ue = connection->ue;
    if (ue->handover) { /* the new KeNB is for whichever eNB has the UE afterwards */
        connection_enter(connection, CONNECTION_REKEY_DUE);
    } else if (ue->exchanges && s1_is_withheld(connection, S1AP_INITIAL_CONTEXT_SETUP_REQUEST)) {
        /* The eNB has not been asked yet, so the NAS timer decides when to give up. */
        connection_enter(connection, connection->state);
    } else {
        struct outcome outcome = TIMED_OUT("the eNB did not answer");
        control_timer(ue->mme->control, ue_subject(ue), timer_name(TIMER_S1_GUARD), 1, true);
        jobs_abort(ue, outcome);
        ue_abort_signalling(ue, outcome);
        connection_release(connection, S1AP_CAUSE(NAS, UNSPECIFIED));
    }
}

void context_setup(struct ue *ue, const struct bearer *carrier, const struct nas_tx *nas)
{
    struct connection *connection = ue->connection;
    struct s1ap_security_capabilities nr;
    struct e_rab_list list;
    struct settings_storage settings;
    struct s1ap_lai lai;
    e_rabs_describe(ue, EVERY_EBI, connection->enb, &list);
    for (size_t i = 0; nas && i < list.count; i++)
        if (list.items[i].e_rab_id == carrier->ebi)
            list.items[i].nas_pdu = nas->pdu;
    struct s1ap_pdu request = {
        S1AP_INITIAL_CONTEXT_SETUP_REQUEST,
        .initial_context_setup_request =
            {
                IDS_OF(connection),
                .ue_ambr = ue_ambr(ue, EVERY_EBI),
                .e_rabs = {list.items, list.count},
                .security_capabilities = context_security_capabilities(ue),
                .security_key = fresh_kenb(ue),
                .trace = settings_trace(ue, &settings),
                .restrictions = settings_restrictions(ue, connection->tai.plmn, &settings),
                .subscriber_profile_id = settings_profile_id(ue),
                .up_ciot_supported = ue->up_ciot,
                .ue_radio_capability = interned_bytes(ue->radio_capability),
                .nr_security_capabilities = context_nr_security_capabilities(ue, &nr),
            },
    };
    cs_fallback_describe(ue, &request.initial_context_setup_request, &lai);
    if (!s1_send(connection, &request, nas) && nas)
        return; /* the NAS timer will have it sent again */
    connection_enter(connection, CONNECTION_SETTING_UP);
    for (struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer_has_user_plane(bearer))
            bearer->e_rab = E_RAB_REQUESTED;
}

static void context_failed(struct ue *ue, struct s1ap_cause cause, const char *detail)
{
    struct outcome outcome = {RESULT_REJECTED, cause_of_s1ap(cause), detail};
    jobs_abort(ue, outcome);
    ue_abort_signalling(ue, outcome);
    downlink_discard(ue);
    connection_release(ue->connection, S1AP_CAUSE(NAS, UNSPECIFIED));
}

void context_setup_answered(struct connection *connection, const struct s1ap_pdu *pdu)
{
    const struct s1ap_initial_context_setup_response *response =
        &pdu->initial_context_setup_response;
    struct s1ap_e_rab_causes failed = response->e_rabs_failed;
    struct ue *ue = connection->ue;
    if (connection->state != CONNECTION_SETTING_UP)
        return;
    connection_enter(connection, CONNECTION_ESTABLISHED);
    reporting_renew(ue);
    bool had_bearers = ue->bearers != NULL;
    e_rabs_set_up(ue, response->e_rabs, failed);
    e_rabs_unanswered(ue);
    if (had_bearers && !ue->bearers)
        context_failed(
            ue, failed.count ? failed.items[0].cause : S1AP_CAUSE(RADIO_NETWORK, UNSPECIFIED),
            "the eNB failed the default bearer");
    else if (!attach_enb_answered(ue, SUCCEEDED))
        emm_enb_answered(ue);
}

void context_setup_failed(struct connection *connection, const struct s1ap_pdu *pdu)
{
    if (connection->state == CONNECTION_SETTING_UP)
        context_failed(connection->ue, pdu->initial_context_setup_failure.cause,
                       "the eNB could not set up the UE's context");
}

void context_rekey(struct ue *ue)
{
    uint8_t kenb[KENB_SIZE];
    derive_kenb(ue->security.kasme, ue->kenb_count, kenb);
    struct s1ap_pdu request = {
        S1AP_UE_CONTEXT_MODIFICATION_REQUEST,
        .ue_context_modification_request = {IDS_OF(ue->connection), .security_key = BYTES_OF(kenb)},
    };
    s1_send(ue->connection, &request, NULL);
    connection_enter(ue->connection, CONNECTION_REKEYING);
}

/* The target of an S1 handover has keys from the old KASME, whatever the source answers. */
void context_modified(struct connection *connection, const struct s1ap_pdu *pdu)
{
    struct ue *ue = connection->ue;
    if (connection->state != CONNECTION_REKEYING) {
        enb_request_answered(ue, pdu->type, NULL);
        return;
    }
    connection_enter(connection, ue->handover ? CONNECTION_REKEY_DUE : CONNECTION_ESTABLISHED);
    if (ue->handover)
        return;
    fresh_kenb(ue);
    emm_enb_answered(ue);
}

/* TS 33.401 7.2.10: an eNB that is handing the UE over refuses, and the next one is asked. */
void context_modification_failed(struct connection *connection, const struct s1ap_pdu *pdu)
{
    struct s1ap_cause cause = pdu->ue_context_modification_failure.cause;
    if (connection->state != CONNECTION_REKEYING)
        enb_request_failed(connection->ue, pdu->type, cause);
    else if (connection->ue->handover)
        connection_enter(connection, CONNECTION_REKEY_DUE);
    else if (!handover_is_cause(cause))
        context_failed(connection->ue, cause, "the eNB did not take the new key");
}

void context_capability_indicated(struct connection *connection, const struct s1ap_pdu *pdu)
{
    const struct s1ap_ue_capability_info_indication *info = &pdu->ue_capability_info_indication;
    struct ue *ue = connection->ue;
    intern(&ue->mme->interned, &ue->radio_capability, info->ue_radio_capability);
    intern(&ue->mme->interned, &ue->paging_capability, info->ue_radio_capability_for_paging);
}
