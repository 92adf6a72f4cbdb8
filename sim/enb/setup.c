/* S1 Setup, configuration updates and configuration transfer: TS 36.413 8.7.3 to 8.7.5, 8.15. */
#include "lib/base/text.h"
#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

static const enum s1ap_rat_type nb_iot = S1AP_RAT_NB_IOT;
static const enum s1ap_nb_iot_default_drx nb_iot_drx = S1AP_NB_DEFAULT_DRX_256;

static struct s1ap_supported_ta supported_ta(const struct sim_enb_options *options)
{
    bool is_shared = options->plmns.count > 1;
    return (struct s1ap_supported_ta){
        options->tai.tac,
        {is_shared ? options->plmns.items : &options->tai.plmn, MAX(options->plmns.count, 1)},
        options->nb_iot ? &nb_iot : NULL};
}

static struct bytes name_of(const struct sim_enb_options *options)
{
    return options->name[0] ? bytes_of_text(options->name) : (struct bytes){0};
}

void venb_send_s1_setup(struct sim_link *link)
{
    const struct sim_enb_options *options = &link->enb->options;
    struct s1ap_supported_ta area = supported_ta(options);
    venb_link_retry(link, VENB_GUARD_TIME);
    venb_send(link, &(struct s1ap_pdu){
                        S1AP_S1_SETUP_REQUEST,
                        .s1_setup_request = {
                            .global_enb_id = venb_identity(link->enb).global_enb_id,
                            .enb_name = name_of(options),
                            .supported_tas = {&area, 1},
                            .default_paging_drx = S1AP_DRX_128,
                            .nb_iot_default_paging_drx = options->nb_iot ? &nb_iot_drx : NULL,
                        }});
}

static void learn_gummeis(struct sim_link *link, struct s1ap_served_gummeis served)
{
    link->group_count = link->plmns.count = 0;
    memset(link->codes, 0, sizeof link->codes);
    for (size_t i = 0; i < served.count; i++) {
        struct s1ap_u16s groups = served.items[i].mme_groups;
        struct s1ap_u8s codes = served.items[i].mme_codes;
        struct s1ap_plmns plmns = served.items[i].plmns;
        for (size_t p = 0; p < plmns.count && link->plmns.count < PLMNS_MAX; p++)
            link->plmns.items[link->plmns.count++] = plmns.items[p];
        for (size_t g = 0; g < groups.count && link->group_count < SIM_GROUPS_MAX; g++)
            link->groups[link->group_count++] = groups.items[g];
        for (size_t c = 0; c < codes.count; c++)
            link->codes[codes.items[c] / 8] |= 1 << codes.items[c] % 8;
    }
}

void venb_on_s1_setup_response(struct sim_link *link, struct sim_connection *connection UNUSED,
                               const struct s1ap_pdu *pdu)
{
    const struct s1ap_s1_setup_response *response = &pdu->s1_setup_response;
    text_from_peer(link->mme_name, sizeof link->mme_name, response->mme_name);
    learn_gummeis(link, response->served_gummeis);
    link->capacity = response->relative_capacity;
    venb_link_ready(link);
    venb_answered(link, PROCEDURE_S1_SETUP, SUCCEEDED);
}

static bool all_refused(const struct sim_enb *enb)
{
    for (size_t i = 0; i < enb->sim->config.mme_count; i++)
        if (!enb->links[i]->refusal.layer)
            return false;
    return true;
}

void venb_on_s1_setup_failure(struct sim_link *link, struct sim_connection *connection UNUSED,
                              const struct s1ap_pdu *pdu)
{
    const struct s1ap_node_failure *failure = &pdu->s1_setup_failure;
    if (link->state != SIM_LINK_SETTING_UP)
        return;
    enum s1ap_time_to_wait wait = failure->time_to_wait ? *failure->time_to_wait : S1AP_WAIT_10S;
    if (venb_has_fault(link, ENB_FAULT_IGNORES_TIME_TO_WAIT))
        wait = S1AP_WAIT_10S;
    link->refusal = cause_of_s1ap(failure->cause);
    link->failures = 0;
    venb_link_retry(link, SECONDS(s1ap_wait_seconds(wait)));
    struct outcome outcome = {RESULT_REJECTED, link->refusal, "the MME refused S1 Setup"};
    venb_answered(link, PROCEDURE_S1_SETUP, outcome);
    if (all_refused(link->enb))
        vue_cell_failed(link->enb, outcome);
}

static bool check_update(const struct sim_enb *enb, const struct sim_enb_options *options,
                         struct error *error)
{
    if (options->id != enb->options.id || options->id_type != enb->options.id_type)
        return refuse_at(error, ERROR_INVALID, "/id", "an eNB keeps its id: add another eNB");
    return sim_enb_options_check(options, error);
}

static bool concerns_mme(const struct sim_enb_options *a, const struct sim_enb_options *b)
{
    return strcmp(a->name, b->name) != 0 || !venb_same_area(a, b) || a->nb_iot != b->nb_iot;
}

struct procedure *sim_update_enb(struct sim_enb *enb, const struct sim_enb_options *options,
                                 struct error *error)
{
    if (!check_update(enb, options, error))
        return NULL;
    enb->left_over = false;
    bool concerns = concerns_mme(&enb->options, options);
    if (!concerns || !sim_enb_is_ready(enb)) {
        enb->options = *options;
        return concerns ? sim_restart_enb(enb, error)
                        : sim_done(enb->sim, PROCEDURE_ENB_CONFIGURATION_UPDATE,
                                   venb_subject(enb, 0), error);
    }
    struct sim_enb_options *proposed = malloc(sizeof *proposed);
    struct procedure *procedure = proposed
                                      ? venb_begin(enb, PROCEDURE_ENB_CONFIGURATION_UPDATE, error)
                                      : no_procedure(out_of_memory(error));
    if (!procedure) {
        free(proposed);
        return NULL;
    }
    *proposed = *options;
    enb->proposed = proposed;
    struct s1ap_supported_ta area = supported_ta(options);
    struct s1ap_pdu update = {
        S1AP_ENB_CONFIGURATION_UPDATE,
        .enb_configuration_update = {.enb_name = name_of(options),
                                     .supported_tas = {&area, 1},
                                     .nb_iot_default_paging_drx =
                                         options->nb_iot ? &nb_iot_drx : NULL}};
    for (size_t i = 0; i < enb->sim->config.mme_count; i++) {
        enb->links[i]->awaited = enb->links[i]->state == SIM_LINK_READY;
        if (enb->links[i]->awaited)
            venb_send(enb->links[i], &update);
    }
    return procedure;
}

void venb_on_update_acknowledge(struct sim_link *link, struct sim_connection *connection UNUSED,
                                const struct s1ap_pdu *pdu UNUSED)
{
    venb_answered(link, PROCEDURE_ENB_CONFIGURATION_UPDATE, SUCCEEDED);
}

void venb_on_update_failure(struct sim_link *link, struct sim_connection *connection UNUSED,
                            const struct s1ap_pdu *pdu)
{
    venb_answered(link, PROCEDURE_ENB_CONFIGURATION_UPDATE,
                  venb_refused(pdu->enb_configuration_update_failure.cause));
}

void venb_on_mme_configuration_update(struct sim_link *link,
                                      struct sim_connection *connection UNUSED,
                                      const struct s1ap_pdu *pdu)
{
    const struct s1ap_mme_configuration_update *update = &pdu->mme_configuration_update;
    if (update->mme_name.data)
        text_from_peer(link->mme_name, sizeof link->mme_name, update->mme_name);
    if (update->served_gummeis.count)
        learn_gummeis(link, update->served_gummeis);
    if (update->relative_capacity)
        link->capacity = *update->relative_capacity;
    venb_send(link, &(struct s1ap_pdu){.type = S1AP_MME_CONFIGURATION_UPDATE_ACKNOWLEDGE});
}

static void transfer(struct sim_link *link, struct s1ap_enb_in_area target,
                     struct s1ap_son_information information)
{
    struct s1ap_son_transfer son = {
        .target_enb = target, .source_enb = venb_identity(link->enb), .information = information};
    venb_send(link, &(struct s1ap_pdu){S1AP_ENB_CONFIGURATION_TRANSFER,
                                       .enb_configuration_transfer = {.son = &son}});
}

struct procedure *sim_transfer_configuration(struct sim_enb *enb, const struct sim_enb *target,
                                             struct error *error)
{
    static const uint8_t x2_tnl_configuration = 0;
    if (!venb_check_ready(enb, error) || !venb_begin(enb, PROCEDURE_CONFIGURATION_TRANSFER, error))
        return NULL;
    struct sim_link *link = venb_select_mme(enb, NULL);
    link->awaited = true;
    transfer(link, venb_identity(target),
             (struct s1ap_son_information){.request = &x2_tnl_configuration});
    return enb->procedure;
}

void venb_on_configuration_transfer(struct sim_link *link, struct sim_connection *connection UNUSED,
                                    const struct s1ap_pdu *pdu)
{
    const struct s1ap_son_transfer *son = pdu->mme_configuration_transfer.son;
    link->enb->configuration_transfers++;
    if (son && son->information.reply)
        venb_answered(link, PROCEDURE_CONFIGURATION_TRANSFER, SUCCEEDED);
    if (!son || !son->information.request)
        return;
    struct s1ap_address address = s1ap_address_of(link->enb->sim->config.gtpu_address);
    struct s1ap_x2_tnl x2 = {{&address, 1}};
    transfer(link, son->source_enb,
             (struct s1ap_son_information){.reply = &(struct s1ap_son_reply){&x2}});
}
