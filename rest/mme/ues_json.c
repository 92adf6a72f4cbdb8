/* The UE document, and the bearer documents in it. */
#include "control/trace/event_json.h"
#include "lib/json/values.h"
#include "mme/conformance/judge.h"
#include "mme/sms/sms.h"
#include "nas/json/tft.h"
#include "rest/common_fields.h"
#include "rest/mme/context.h"
#include "rest/mme/ues.h"
#include "s1ap/json/radio_capability.h"

json_t *qos_json(const struct eps_qos *qos)
{
    bool has_rates =
        qci_is_gbr(qos->qci) || qos->mbr_ul || qos->mbr_dl || qos->gbr_ul || qos->gbr_dl;
    return has_rates ? fields_write(qos_fields, qos) : json_pack("{si}", "qci", qos->qci);
}

static json_t *pdn_json(const struct bearer *bearer)
{
    const struct pdn *pdn = bearer->pdn;
    struct ip ipv4 = session_ipv4(pdn->session), ipv6 = session_ipv6(pdn->session);
    return json_pack("{ss ss? so so so sb sb sb}", "apn", interned_text(pdn->apn), "pdn_type",
                     choice_name(nas_pdn_type_names, pdn->type), "ipv4", ip_json(&ipv4), "ipv6",
                     ip_json(&ipv6), "ambr", fields_write(ambr_fields, &pdn->ambr), "low_priority",
                     bearer->low_priority, "emergency", pdn->emergency, "control_plane_only",
                     pdn->control_plane_only);
}

static json_t *tunnel_json(const struct tunnel *tunnel)
{
    return json_pack("{so sI so so so so}", "tft", tft_filters_to_json(tunnel_filters(tunnel)),
                     "teid", (json_int_t)tunnel_teid(tunnel), "enb_teid",
                     tunnel_is_connected(tunnel) ? json_integer(tunnel->enb_teid) : json_null(),
                     "enb_address", tunnel->path ? ip_json(&tunnel->path->ends.enb) : json_null(),
                     "uplink", fields_write(traffic_fields, &tunnel->traffic[UPLINK]), "downlink",
                     fields_write(traffic_fields, &tunnel->traffic[DOWNLINK]));
}

json_t *bearer_json(const struct bearer *bearer)
{
    static const char *const e_rab_states[] = {[E_RAB_NONE] = "none",
                                               [E_RAB_REQUESTED] = "requested",
                                               [E_RAB_ESTABLISHED] = "established"};
    bool is_default = bearer_is_default(bearer);
    json_t *json = json_pack("{si so ss}", "ebi", bearer->ebi, "linked_ebi",
                             ebi_json(is_default ? 0 : bearer->pdn->ebi), "state",
                             bearer_state_name(bearer->state));
    if (is_default)
        json = json_joined(json, pdn_json(bearer));
    json = json_joined(json, json_pack("{so so ss}", "qos", qos_json(&bearer->qos), "arp",
                                       fields_write(arp_fields, &bearer->arp), "e_rab",
                                       e_rab_states[bearer->e_rab]));
    return bearer->tunnel ? json_joined(json, tunnel_json(bearer->tunnel)) : json;
}

static json_t *bearers_json(const struct ue *ue)
{
    json_t *bearers = json_array();
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer->state != BEARER_INACTIVE)
            bearers = json_appended(bearers, bearer_json(bearer));
    return bearers;
}

static json_t *connection_json(const struct connection *connection)
{
    if (!connection)
        return json_null();
    return json_pack("{so sI so}", "enb", enb_id_json(connection->enb->id), "mme_ue_id",
                     (json_int_t)pool_handle(connection), "enb_ue_id",
                     connection_has_enb_ue_id(connection) ? json_integer(connection->enb_ue_id)
                                                          : json_null());
}

/* A PLMN that has been set has the length of its MNC. */
static json_t *known_tai_json(struct tai tai)
{
    return tai.plmn.mnc_digits ? tai_json(tai) : json_null();
}

static json_t *location_json(const struct ue *ue)
{
    const struct connection *connection = ue->connection;
    struct ecgi ecgi = connection ? connection->ecgi : ue->last_ecgi;
    return json_pack("{so so so so so}", "enb",
                     enb_id_json(connection ? connection->enb->id : NO_ENB), "tai",
                     known_tai_json(connection ? connection->tai : ue->last_tai), "ecgi",
                     ecgi.plmn.mnc_digits ? ecgi_json(ecgi) : json_null(), "registered_tai",
                     ue->registered ? known_tai_json(ue->tai) : json_null(), "connection",
                     connection_json(connection));
}

json_t *security_json(const struct nas_security *security, uint8_t ncc)
{
    return json_pack("{ss ss si si si si}", "ciphering", eea_name(security->eea), "integrity",
                     eia_name(security->eia), "ksi", security->ksi, "uplink_count",
                     security->count[UPLINK], "downlink_count", security->count[DOWNLINK], "ncc",
                     ncc);
}

static json_t *power_saving_json(const struct ue *ue)
{
    json_t *psm = json_null(), *edrx = json_null();
    if (ue->registered && ue->t3324 != NEVER)
        psm = json_pack("{so}", "t3324", duration_json(ue->t3324));
    if (ue->has_edrx)
        edrx =
            json_pack("{so so}", "cycle", duration_json(nas_edrx_cycle(ue->edrx, ue->nb_iot)),
                      "paging_time_window", duration_json(nas_edrx_window(ue->edrx, ue->nb_iot)));
    return json_pack("{ss? so so so}", "reachability",
                     ue->registered ? reachability_name(ue->reachability) : NULL, "t3412",
                     ue->registered ? duration_json(ue->t3412) : json_null(), "psm", psm, "edrx",
                     edrx);
}

static json_t *features_json(const struct ue *ue)
{
    struct bytes radio = interned_bytes(ue->radio_capability);
    return json_pack("{sb sb sb sb sb sb so si so?}", "combined", ue->combined, "emergency",
                     ue->emergency, "low_priority", ue->low_priority, "nb_iot", ue->nb_iot,
                     "control_plane", ue->control_plane, "without_pdn", ue->without_pdn,
                     "network_capability", hex_json(interned_bytes(ue->network_capability)),
                     "radio_capability_size", (int)radio.size, "radio_capability",
                     radio_capability_to_json(radio));
}

static json_t *limit_json(const struct ue *ue, const struct limit *limit)
{
    static const char *const kinds[] = {"t3346", "t3396", "apn-rate", "serving-plmn-rate"};
    json_t *json = json_pack("{ss so}", "kind", kinds[limit->kind], "apn", text_json(limit->apn));
    if (limit->kind >= LIMIT_APN_RATE)
        return json_joined(
            json, json_pack("{si so}", "messages", (int)limit->rate.messages, "period",
                            limit->rate.period ? duration_json(limit->rate.period) : json_null()));
    usec left = limit->duration - (judge_now(ue) - limit->since);
    return json_with(json, "remaining", duration_json(limit->duration == NEVER ? NEVER : left));
}

static json_t *limits_json(const struct ue *ue)
{
    json_t *limits = json_array();
    for (const struct limit *limit = ue->judge ? ue->judge->limits : NULL; limit;
         limit = limit->next)
        if (limit_is_in_force(ue, limit))
            limits = json_appended(limits, limit_json(ue, limit));
    return limits;
}

const char *test_mode_name(int mode)
{
    return mode < 0 ? NULL : choice_name(nas_test_loop_mode_names, mode);
}

json_t *ue_json(const struct ue *ue)
{
    json_t *security = json_null();
    if (ue->has_security)
        security = json_with(security_json(&ue->security, ue->ncc), "authenticated",
                             json_boolean(ue->authenticated));
    json_t *json =
        json_pack("{so ss ss so so ss? ss? so so}", "imsi", imsi_json(ue->imsi), "emm_state",
                  emm_state_name(ue->emm_state), "ecm_state", ue->connection ? "connected" : "idle",
                  "guti", guti_json(&ue->guti), "imeisv", text_json(ue->imeisv), "test_mode",
                  test_mode_name(ue->test_mode), "test_loop", test_mode_name(ue->test_loop),
                  "bearers", bearers_json(ue), "security", security);
    json = json_joined(json, location_json(ue));
    json = json_joined(json, power_saving_json(ue));
    json = json_joined(json, settings_json(ue));
    json = json_joined(json, json_pack("{sb sb}", "user_plane_ciot", ue->registered && ue->up_ciot,
                                       "suspended", ue_suspended_connection(ue) != NULL));
    const struct sms_mailbox *mailbox = ue->mme ? sms_mailbox_of(ue->mme, ue->imsi) : NULL;
    json = json_with(json, "sms_queued", json_integer(mailbox ? (json_int_t)mailbox->parts : 0));
    return json_with(json_joined(json, features_json(ue)), "limits", limits_json(ue));
}

json_t *ue_unknown_json(imsi_t imsi)
{
    return ue_json(
        &(struct ue){.imsi = imsi, .test_mode = NO_TEST_MODE, .test_loop = NO_TEST_MODE});
}
