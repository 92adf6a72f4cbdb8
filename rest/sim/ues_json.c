/* A virtual UE, as it sees itself. */
#include "control/trace/event_json.h"
#include "gateway/packet.h"
#include "lib/json/values.h"
#include "nas/json/emergency_numbers.h"
#include "nas/json/message.h"
#include "nas/json/tft.h"
#include "rest/common_fields.h"
#include "rest/mme/ues.h"
#include "rest/plmn_fields.h"
#include "rest/sim/sim.h"

static json_t *counter_json(struct sim_counter counter)
{
    return json_pack("{sI sI}", "packets", (json_int_t)counter.packets, "bytes",
                     (json_int_t)counter.octets);
}

/* The rates of an APN are shared by all its PDN connections. */
static json_t *settings_json(const struct sim_ue *ue, const struct sim_pdn *pdn)
{
    struct pco_settings settings = *sim_pdn_settings(pdn);
    const struct sim_apn *apn = sim_ue_apn(ue, interned_text(pdn->apn));
    if (apn) {
        settings.apn_rate = apn->rate;
        settings.apn_exception_rate = apn->exception_rate;
    }
    json_t *json = fields_write(pco_settings_fields, &settings);
    json_object_del(json, "user");
    json_object_del(json, "unasked");
    return json;
}

static json_t *wlan_offload_json(const struct sim_pdn *pdn)
{
    if (!pdn->has_wlan_offload)
        return json_null();
    return json_pack("{sb sb}", "eutran", pdn->wlan_offload & WLAN_OFFLOAD_IN_S1_MODE, "utran",
                     pdn->wlan_offload & WLAN_OFFLOAD_IN_IU_MODE);
}

static json_t *pdn_json(const struct sim_ue *ue, const struct sim_pdn *pdn)
{
    struct ip ipv4 = pdn->ipv4 ? ipv4_of(pdn->ipv4) : (struct ip){0};
    struct ip ipv6 =
        pdn->ipv6_prefix ? ipv6_of(pdn->ipv6_prefix, pdn->interface_id) : (struct ip){0};
    bool limited = pdn->serving_plmn_rate != SIM_NO_RATE_LIMIT;
    return json_pack("{ss ss? so so so sb sb so so so so}", "apn", interned_text(pdn->apn),
                     "pdn_type", choice_name(nas_pdn_type_names, pdn->type), "ipv4", ip_json(&ipv4),
                     "ipv6", ip_json(&ipv6), "ambr", fields_write(ambr_fields, &pdn->ambr),
                     "emergency", pdn->emergency, "control_plane_only", pdn->control_plane_only,
                     "wlan_offload", wlan_offload_json(pdn), "serving_plmn_rate",
                     limited ? json_integer(pdn->serving_plmn_rate) : json_null(), "msisdn",
                     msisdn_json(sim_pdn_settings(pdn)->msisdn), "pco", settings_json(ue, pdn));
}

static json_t *sim_bearer_json(const struct sim_ue *ue, const struct sim_bearer *bearer)
{
    bool is_default = sim_bearer_is_default(bearer);
    const struct sim_e_rab *e_rab = sim_ue_e_rab(ue, bearer->ebi);
    json_t *json = json_pack("{si so ss}", "ebi", bearer->ebi, "linked_ebi",
                             ebi_json(is_default ? 0 : bearer->pdn->ebi), "state", "active");
    if (is_default)
        json = json_joined(json, pdn_json(ue, bearer->pdn));
    return json_joined(json,
                       json_pack("{so so so so so}", "qos", qos_json(&bearer->qos), "tft",
                                 tft_filters_to_json(interned_bytes(bearer->filters)), "enb_teid",
                                 e_rab ? json_integer(pool_handle(e_rab)) : json_null(), "uplink",
                                 counter_json(bearer->traffic[UPLINK]), "downlink",
                                 counter_json(bearer->traffic[DOWNLINK])));
}

/* In whole seconds, rounded up. */
static json_t *time_left_json(usec left)
{
    return duration_json(left == NEVER ? NEVER : SECONDS((left + SECONDS(1) - 1) / SECONDS(1)));
}

static json_t *esm_back_offs_json(const struct sim_ue *ue)
{
    usec now = control_now(ue->sim->control);
    json_t *list = json_array();
    for (const struct sim_apn *apn = ue->extras ? ue->extras->apns : NULL; apn; apn = apn->next)
        for (const struct sim_back_off *timer = apn->back_offs; timer; timer = timer->next)
            if (timer->until > now)
                list = json_appended(
                    list,
                    json_pack("{ss so so so}", "procedure", procedure_type_name(timer->procedure),
                              "plmn", plmn_json(timer->plmn), "apn",
                              text_json(interned_text(apn->name)), "remaining",
                              time_left_json(timer->until == NEVER ? NEVER : timer->until - now)));
    return list;
}

static json_t *back_off_json(const struct sim_ue *ue)
{
    usec now = control_now(ue->sim->control), t3346 = sim_ue_t3346(ue);
    json_t *t3396 = json_array();
    for (const struct sim_apn *apn = ue->extras ? ue->extras->apns : NULL; apn; apn = apn->next) {
        usec left = apn->t3396_until == NEVER ? NEVER : apn->t3396_until - now;
        if (left > 0)
            t3396 = json_appended(t3396,
                                  json_pack("{so so}", "apn", text_json(interned_text(apn->name)),
                                            "remaining", time_left_json(left)));
    }
    return json_pack("{so so so so}", "last_reject", cause_json(ue->last_reject), "t3346",
                     t3346 ? time_left_json(t3346) : json_null(), "t3396", t3396, "esm_back_offs",
                     esm_back_offs_json(ue));
}

static json_t *areas_json(const struct interned *list, bool plmns)
{
    json_t *json = json_array();
    for (size_t i = 0; i < sim_area_count(list); i++)
        json = json_appended(json, plmns ? plmn_json(sim_area(list, i).plmn)
                                         : tai_json(sim_area(list, i)));
    return json;
}

static json_t *restrictions_json(const struct sim_ue *ue)
{
    static const char *const statuses[] = {"not-updated", "updated", "roaming-not-allowed"};
    static const char *const lists[] = {"for_roaming", "for_regional_service", "plmns",
                                        "plmns_for_eps"};
    static const struct sim_extras none;
    const struct sim_extras *extras = ue->extras ? ue->extras : &none;
    json_t *forbidden = json_object();
    for (int i = 0; i < SIM_FORBIDDEN_LISTS; i++)
        forbidden = json_with(forbidden, lists[i],
                              areas_json(extras->forbidden[i], i >= SIM_FORBIDDEN_PLMN));
    return json_pack("{ss s{si si} s{sb sb} so}", "update_status", statuses[ue->update_status],
                     "attempts", "attach", extras->attempts.attach, "update",
                     extras->attempts.update, "usim_invalid", "eps", ue->invalid_for_eps, "non_eps",
                     ue->invalid_for_cs, "forbidden", forbidden);
}

static json_t *power_saving_json(const struct sim_ue *ue)
{
    const struct sim_enb *enb = sim_ue_enb(ue);
    bool nb_iot = enb && enb->options.nb_iot;
    json_t *psm = json_null(), *edrx = json_null();
    if (ue->t3324 != NEVER)
        psm = json_pack("{so}", "t3324", duration_json(ue->t3324));
    if (ue->has_edrx)
        edrx = json_pack("{so so}", "cycle", duration_json(nas_edrx_cycle(ue->edrx, nb_iot)),
                         "paging_time_window", duration_json(nas_edrx_window(ue->edrx, nb_iot)));
    return json_pack("{so so so sb}", "t3412",
                     ue->registered ? duration_json(ue->t3412) : json_null(), "psm", psm, "edrx",
                     edrx, "power_saving", sim_ue_is_power_saving(ue));
}

/* What its eNB has been told about it. */
static json_t *enb_settings_json(const struct sim_connection *connection)
{
    static const struct sim_settings none;
    const struct sim_settings *its = connection->settings ? connection->settings : &none;
    struct bytes tais = interned_bytes(its->forbidden_tais);
    json_t *forbidden = json_array();
    for (size_t i = 0; i < tais.size / sizeof(struct tai); i++)
        forbidden = json_appended(forbidden, tai_json(((const struct tai *)tais.data)[i]));
    return json_pack("{so so sb so}", "profile_id",
                     its->profile_id ? json_integer(its->profile_id) : json_null(), "trace_id",
                     its->traced ? hex_json(BYTES_OF(its->trace_id)) : json_null(),
                     "reports_cell_changes", its->reports_cell_changes, "forbidden_tais",
                     forbidden);
}

static json_t *location_json(const struct sim_ue *ue)
{
    const struct sim_enb *enb = sim_ue_enb(ue);
    const struct sim_connection *connection = ue->connection;
    json_t *tais = areas_json(ue->tai_list, false), *ids = json_null();
    if (connection)
        ids =
            json_pack("{si so si}", "mme", connection->link->mme, "mme_ue_id",
                      connection->has_mme_ue_id ? json_integer(connection->mme_ue_id) : json_null(),
                      "enb_ue_id", connection->enb_ue_id);
    if (connection)
        ids = json_joined(ids, enb_settings_json(connection));
    return json_pack("{so so so so}", "enb", enb_id_json(enb ? enb->options.id : NO_ENB), "tai",
                     enb ? tai_json(sim_ue_tai_at(ue, enb)) : json_null(), "tai_list", tais,
                     "connection", ids);
}

static json_t *plmn_lists_json(const struct sim_ue *ue)
{
    struct plmns equivalent = sim_ue_equivalent_plmns(ue);
    struct bytes numbers = interned_bytes(ue->extras ? ue->extras->emergency_numbers : NULL);
    return json_pack("{so so?}", "equivalent_plmns", kind_plmns.write(NULL, &equivalent),
                     "emergency_numbers", emergency_numbers_to_json(numbers));
}

static json_t *rest_json(const struct sim_ue *ue)
{
    struct bytes information = interned_bytes(ue->information);
    char imeisv[17];
    sim_ue_imeisv(ue, imeisv);
    return json_pack("{sb sb sb ss sI sI so? so}", "combined", ue->combined, "emergency",
                     ue->registered && ue->emergency, "control_plane", ue->control_plane, "imeisv",
                     imeisv, "sqn", (json_int_t)ue->usim.sqn_ms, "discarded_packets",
                     (json_int_t)(ue->extras ? ue->extras->discarded : 0), "emm_information",
                     information.data ? nas_octets_to_json(information, DOWNLINK, NULL) : NULL,
                     "options", sim_options_json(sim_ue_options(ue)));
}

json_t *sim_ue_json(const struct sim_ue *ue)
{
    json_t *bearers = json_array();
    for (const struct sim_bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        bearers = json_appended(bearers, sim_bearer_json(ue, bearer));
    json_t *json =
        json_pack("{so sb ss ss so ss? ss? so so}", "imsi", imsi_json(ue->imsi), "switched_on",
                  ue->switched_on, "emm_state", sim_emm_state_name(ue->emm_state), "ecm_state",
                  ue->connection ? "connected" : "idle", "guti", guti_json(&ue->guti), "test_mode",
                  test_mode_name(ue->test_mode), "test_loop", test_mode_name(ue->test_loop),
                  "bearers", bearers, "security",
                  ue->has_security ? security_json(&ue->security, ue->ncc) : json_null());
    json = json_joined(json, location_json(ue));
    json = json_joined(json, plmn_lists_json(ue));
    json = json_joined(json, power_saving_json(ue));
    json = json_joined(json, back_off_json(ue));
    json = json_joined(json, restrictions_json(ue));
    json = json_joined(json,
                       json_pack("{so sb}", "t3442",
                                 sim_ue_t3442(ue) ? time_left_json(sim_ue_t3442(ue)) : json_null(),
                                 "suspended", sim_ue_suspended_connection(ue) != NULL));
    json = json_with(json, "sms", sim_sms_json(ue));
    return json_joined(json, rest_json(ue));
}
