/* Default EPS bearer context activation: TS 24.301 6.4.1. */
#include "sim/ue/ue.h"

static void apply_faults(const struct sim_ue *ue, struct pco_settings *settings)
{
    if (vue_has_fault(ue, FAULT_FORGETS_MTUS))
        settings->ipv4_mtu = settings->non_ip_mtu = settings->ethernet_mtu =
            settings->unstructured_mtu = 0;
    if (vue_has_fault(ue, FAULT_FORGETS_DNS_SECURITY))
        memset(&settings->dns_security, 0, sizeof settings->dns_security);
    if (vue_has_fault(ue, FAULT_FORGETS_SMALL_DATA_RATE))
        settings->small_data_rate.present = settings->small_data_exception_rate.present = false;
    if (vue_has_fault(ue, FAULT_APPLIES_SMALL_DATA_RATE))
        settings->apn_rate = settings->small_data_rate;
}

void vue_take_options(struct sim_ue *ue, struct sim_pdn *pdn, struct bytes pco, struct bytes epco)
{
    if (pco.size <= 1 && epco.size <= 1)
        return;
    struct pco_settings settings;
    memcpy(&settings, sim_pdn_settings(pdn), sizeof settings);
    settings.apn_rate.present = settings.apn_exception_rate.present = false;
    pco_read(pco, &settings);
    if (!vue_has_fault(ue, FAULT_IGNORES_EXTENDED_PCO))
        pco_read(epco, &settings);
    apply_faults(ue, &settings);
    vue_store_apn_rates(ue, pdn, &settings);
    intern(&ue->sim->interned, &pdn->settings,
           (struct bytes){(const uint8_t *)&settings, sizeof settings});
}

static void take_address(struct sim_pdn *pdn, const struct nas_pdn_address *address)
{
    struct reader ipv4 = reader_on(BYTES_OF(address->ipv4));
    struct reader interface_id = reader_on(BYTES_OF(address->interface_id));
    pdn->type = address->type;
    if (pdn->type == PDN_TYPE_IPV4 || pdn->type == PDN_TYPE_IPV4V6)
        pdn->ipv4 = read_u32(&ipv4);
    if (pdn->type == PDN_TYPE_IPV6 || pdn->type == PDN_TYPE_IPV4V6)
        pdn->interface_id = read_uint(&interface_id, sizeof address->interface_id);
}

/* 6.4.1.3 */
static void store(struct sim_ue *ue, struct sim_pdn *pdn, const struct sim_pdn_options *asked,
                  const struct nas_activate_default_bearer_request *request)
{
    struct index *interned = &ue->sim->interned;
    intern(interned, &pdn->apn, bytes_of_text(request->apn));
    if (asked->apn[0])
        intern(interned, &pdn->requested_apn, bytes_of_text(asked->apn));
    pdn->emergency = asked->emergency || ue->emergency;
    pdn->control_plane_only = nas_has(request->control_plane_only, CONTROL_PLANE_ONLY);
    take_address(pdn, &request->address);
    vue_share_address(ue, pdn, 4);
    ambr_decode(request->apn_ambr, request->extended_apn_ambr, &pdn->ambr);
    vue_stop_t3396(ue, pdn);
    pdn->has_wlan_offload = request->wlan_offload && !vue_has_fault(ue, FAULT_FORGETS_WLAN_OFFLOAD);
    pdn->wlan_offload = request->wlan_offload ? *request->wlan_offload : 0;
    pdn->serving_plmn_rate = request->serving_plmn_rate_control
                                 ? *request->serving_plmn_rate_control
                                 : SIM_NO_RATE_LIMIT;
    vue_take_options(ue, pdn, request->pco, request->epco);
}

uint8_t vue_activate_default_bearer(struct sim_ue *ue, const struct nas_message *message)
{
    const struct nas_activate_default_bearer_request *request =
        &message->activate_default_bearer_request;
    const struct sim_job *job = vue_transaction(ue, message->pti);
    struct sim_bearer *bearer = sim_ue_bearer(ue, message->ebi);
    struct eps_qos qos;
    if (!job && vue_has_fault(ue, FAULT_ACCEPTS_ANY_PTI))
        return 0;
    if (message->pti == PTI_NONE || message->pti == PTI_RESERVED) /* 7.3.1 h */
        return ESM_CAUSE_INVALID_PTI_VALUE;
    if (!job && vue_is_repeated(bearer, message)) /* 7.3.1 g */
        return 0;
    if (!job || (job->kind->type != PROCEDURE_ATTACH && job->kind->type != PROCEDURE_PDN_CONNECT))
        return ESM_CAUSE_PTI_MISMATCH;
    if (message->ebi < EBI_FIRST) /* 7.3.2 g */
        return ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    if (!eps_qos_decode(request->qos, (struct bytes){0}, &qos))
        return ESM_CAUSE_INVALID_MANDATORY_INFORMATION;

    vue_bearer_free(ue, message->ebi); /* 6.4.1.5 */
    bearer = vue_bearer_new(ue, message->ebi, NULL);
    if (!bearer)
        return ESM_CAUSE_INSUFFICIENT_RESOURCES;
    bearer->qos = qos;
    vue_note_accepted(bearer, message);
    store(ue, bearer->pdn, vue_pdn_options(job), request);
    return 0;
}

/* For an additional PDN connection. In an attach, the accept goes inside ATTACH COMPLETE. */
void vue_on_default_bearer_request(struct sim_ue *ue, const struct sim_downlink *in)
{
    uint8_t cause = ue->registered ? vue_activate_default_bearer(ue, &in->message)
                                   : ESM_CAUSE_MESSAGE_TYPE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE;
    vue_answer(ue, &in->message, NAS_ACTIVATE_DEFAULT_BEARER_ACCEPT, cause);
    vue_acquire_addresses(ue);
}
