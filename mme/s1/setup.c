/* TS 36.413 8.7.3 to 8.7.5 and 8.15: what eNBs and the MME tell each other about themselves. */
#include "lib/base/text.h"
#include "mme/s1/s1.h"
#include "mme/workspace.h"

static bool serves_one_of(const struct mme_config *config, struct s1ap_supported_tas areas)
{
    for (const struct s1ap_supported_ta *ta = areas.items; ta < areas.items + areas.count; ta++)
        for (size_t i = 0; i < ta->broadcast_plmns.count; i++)
            if (plmns_hold(&config->plmns, ta->broadcast_plmns.items[i]) &&
                tac_is_served(config, ta->tac))
                return true;
    return false;
}

static void fail(struct enb *enb, const struct s1ap_pdu *pdu, enum procedure_type type,
                 struct s1ap_cause cause)
{
    s1_refuse(enb, 0, pdu, (struct refusal){.cause = cause_of_s1ap(cause)});
    enb_report(enb, type, REJECTED(cause_of_s1ap(cause)));
}

static void refuse_areas(struct enb *enb, const struct s1ap_pdu *pdu, enum procedure_type type,
                         struct s1ap_supported_tas areas)
{
    const struct mme_config *config = &enb->mme->config;
    char peer[ADDRESS_TEXT], theirs[PLMN_TEXT], ours[PLMNS_TEXT];
    if (areas.count)
        enb_notice(enb, LEVEL_WARNING, "enb-refused",
                   "the eNB at %s broadcasts PLMN %s with TAC %u, but the MME serves %s with %s",
                   endpoint_format(&enb->peer, peer),
                   plmn_format(areas.items[0].broadcast_plmns.items[0], theirs), areas.items[0].tac,
                   plmns_format(&config->plmns, ours),
                   config->tacs.count ? "listed TACs" : "any TAC");
    fail(enb, pdu, type, S1AP_CAUSE(MISC, UNKNOWN_PLMN));
}

/* One item holds a GUMMEI for each PLMN. Further items would be for other RATs (9.1.8.5). */
static struct s1ap_served_gummei served_gummei(const struct mme_config *config)
{
    return (struct s1ap_served_gummei){{config->plmns.items, config->plmns.count},
                                       {&config->mme_group, 1},
                                       {&config->mme_code, 1},
                                       NULL};
}

static struct bytes name_of(const struct mme *mme)
{
    return mme->name[0] ? bytes_of_text(mme->name) : (struct bytes){0};
}

/* An eNB that cannot reach our S1-U address gets no data, and no S1AP message says why. */
static void warn_of_unreachable_s1u(struct enb *enb)
{
    char peer[ADDRESS_TEXT];
    if (ip_is_loopback(&enb->mme->config.s1u_address) && !ip_is_loopback(&enb->peer.ip))
        enb_notice(enb, LEVEL_WARNING, "s1u-unreachable",
                   "the eNB at %s will be given a loopback address for S1-U",
                   endpoint_format(&enb->peer, peer));
}

void s1_setup_requested(struct enb *enb, const struct s1ap_pdu *pdu)
{
    const struct s1ap_s1_setup_request *request = &pdu->s1_setup_request;
    const struct mme_config *config = &enb->mme->config;
    enb_unregister(enb); /* 8.7.3.1: S1 Setup erases what was known */
    if (!serves_one_of(config, request->supported_tas)) {
        refuse_areas(enb, pdu, PROCEDURE_S1_SETUP, request->supported_tas);
        return;
    }
    text_from_peer(enb->name, sizeof enb->name, request->enb_name);
    enb->paging_drx = request->default_paging_drx;
    if (!enb_set_areas(enb, request->supported_tas) ||
        !enb_register(enb, &request->global_enb_id)) {
        enb_clear_areas(enb);
        fail(enb, pdu, PROCEDURE_S1_SETUP, S1AP_CAUSE(MISC, CONTROL_PROCESSING_OVERLOAD));
        return;
    }
    struct s1ap_served_gummei gummei = served_gummei(config);
    struct s1ap_pdu response = {
        S1AP_S1_SETUP_RESPONSE,
        .s1_setup_response = {.mme_name = name_of(enb->mme),
                              .served_gummeis = {&gummei, 1},
                              .relative_capacity = config->relative_capacity,
                              .diagnostics = enb->mme->workspace->diagnostics},
    };
    s1_send_to_enb(enb, 0, &response);
    enb_report(enb, PROCEDURE_S1_SETUP, SUCCEEDED);
    warn_of_unreachable_s1u(enb);
}

void enb_configuration_updated(struct enb *enb, const struct s1ap_pdu *pdu)
{
    const enum procedure_type type = PROCEDURE_ENB_CONFIGURATION_UPDATE;
    const struct s1ap_enb_configuration_update *update = &pdu->enb_configuration_update;
    if (update->supported_tas.count && !serves_one_of(&enb->mme->config, update->supported_tas)) {
        refuse_areas(enb, pdu, type, update->supported_tas);
        return;
    }
    if (update->supported_tas.count && !enb_set_areas(enb, update->supported_tas)) {
        fail(enb, pdu, type, S1AP_CAUSE(MISC, CONTROL_PROCESSING_OVERLOAD));
        return;
    }
    if (update->enb_name.data)
        text_from_peer(enb->name, sizeof enb->name, update->enb_name);
    if (update->default_paging_drx)
        enb->paging_drx = *update->default_paging_drx;
    struct s1ap_pdu acknowledge = {
        S1AP_ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE,
        .enb_configuration_update_acknowledge = {enb->mme->workspace->diagnostics},
    };
    s1_send_to_enb(enb, 0, &acknowledge);
    enb_report(enb, type, SUCCEEDED);
}

static void may_update(void *control UNUSED, struct timer *timer)
{
    struct enb *enb = CONTAINER_OF(timer, struct enb, update_timer);
    if (enb->update_due)
        mme_configuration_update(enb);
}

/* 8.7.5.2: one at a time. A change that comes meanwhile is sent when the procedure has ended. */
void mme_configuration_update(struct enb *enb)
{
    struct mme *mme = enb->mme;
    struct s1ap_served_gummei gummei = served_gummei(&mme->config);
    struct s1ap_pdu update = {
        S1AP_MME_CONFIGURATION_UPDATE,
        .mme_configuration_update = {name_of(mme), {&gummei, 1}, &mme->config.relative_capacity},
    };
    enb->update_due = timer_is_running(&enb->update_timer);
    if (enb->update_due)
        return;
    timer_start(&mme->control->wheel, &enb->update_timer, mme->config.timers[TIMER_S1_GUARD],
                may_update);
    s1_send_to_enb(enb, 0, &update);
}

void mme_configuration_answered(struct enb *enb, const struct s1ap_pdu *pdu)
{
    bool refused = pdu->type == S1AP_MME_CONFIGURATION_UPDATE_FAILURE;
    const enum s1ap_time_to_wait *wait =
        refused ? pdu->mme_configuration_update_failure.time_to_wait : NULL;
    if (refused)
        enb_notice(enb, LEVEL_WARNING, "configuration-refused",
                   "the eNB keeps the MME's old name, GUMMEI and capacity: %s",
                   s1ap_cause_name(pdu->mme_configuration_update_failure.cause));
    if (wait) { /* 8.7.5.3 */
        timer_start(&enb->mme->control->wheel, &enb->update_timer,
                    SECONDS(s1ap_wait_seconds(*wait)), may_update);
    } else if (timer_is_running(&enb->update_timer)) {
        timer_stop(&enb->update_timer);
        may_update(NULL, &enb->update_timer);
    }
}

static const struct s1ap_enb_in_area *en_dc_target(const struct s1ap_en_dc_son_transfer *transfer)
{
    const struct s1ap_en_dc_transfer_type *type = &transfer->transfer_type;
    if (type->reply)
        return &type->reply->target_enb;
    return type->request ? type->request->target_enb : NULL;
}

/* An Error Indication for an unknown target would make the sender retry without end. */
static void relay(struct enb *source, const struct s1ap_enb_in_area *target,
                  struct s1ap_configuration_transfer transfer)
{
    struct enb *enb = target ? enb_by_target_id(source->mme, &target->global_enb_id) : NULL;
    struct s1ap_pdu pdu = {S1AP_MME_CONFIGURATION_TRANSFER, .mme_configuration_transfer = transfer};
    if (enb)
        s1_send_to_enb(enb, 0, &pdu);
    else
        enb_notice(source, LEVEL_DEBUG, "unknown-target", "dropped a configuration transfer");
}

void enb_configuration_transferred(struct enb *enb, const struct s1ap_pdu *pdu)
{
    const struct s1ap_configuration_transfer *transfer = &pdu->enb_configuration_transfer;
    if (transfer->son)
        relay(enb, &transfer->son->target_enb,
              (struct s1ap_configuration_transfer){.son = transfer->son});
    if (transfer->en_dc_son)
        relay(enb, en_dc_target(transfer->en_dc_son),
              (struct s1ap_configuration_transfer){.en_dc_son = transfer->en_dc_son});
}

/* 8.13: its target is always in another system, and we are connected to none. */
void enb_information_transferred(struct enb *enb, const struct s1ap_pdu *pdu UNUSED)
{
    enb_notice(enb, LEVEL_DEBUG, "unknown-target", "dropped a direct information transfer");
}
