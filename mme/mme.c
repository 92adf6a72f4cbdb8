#include "mme/mme.h"

#include <stdlib.h>

#include "lib/base/text.h"
#include "mme/conformance/conformance.h"
#include "mme/esm/esm.h"
#include "mme/s1/warning.h"
#include "mme/sms/sms.h"
#include "mme/workspace.h"

/* TS 36.413 9.2.3.33. A strict eNB would take any other character for a transfer syntax error. */
static void take_name(struct mme *mme, const char *name)
{
    text_to_printable_string(mme->name, sizeof mme->name, name);
    if (strcmp(mme->name, name) != 0)
        control_notice(mme->control, (struct subject){SIDE_MME, .enb = NO_ENB}, LEVEL_WARNING,
                       "name-changed",
                       "eNBs are told the name \"%s\": S1AP allows only letters, digits, spaces "
                       "and '()+,-./:=?",
                       mme->name);
}

struct mme *mme_new(struct control *control, struct hss *hss, const struct mme_config *config,
                    const struct mme_hooks *hooks, struct error *error)
{
    if (!mme_config_check(config, error))
        return NULL;
    struct mme *mme = calloc(1, sizeof *mme);
    struct workspace *workspace = malloc(sizeof *workspace);
    struct sms_centre *sms = sms_centre_new();
    if (!mme || !workspace || !sms || !(mme->gateway = user_plane_new(mme))) {
        free(sms);
        free(workspace);
        free(mme);
        out_of_memory(error);
        return NULL;
    }
    mme->control = control;
    mme->hss = hss;
    mme->sms = sms;
    mme->hooks = *hooks;
    mme->config = *config;
    mme->workspace = workspace;
    take_name(mme, config->name);
    gateway_set_s1u(mme->gateway, &config->s1u_address, config->gtpu_follow_uplink);
    gateway_set_host(mme->gateway, hooks->to_host != NULL);
    pool_init(&mme->enbs, sizeof(struct enb));
    pool_init(&mme->ues, sizeof(struct ue));
    pool_init(&mme->connections, sizeof(struct connection));
    pool_init(&mme->bearers, sizeof(struct bearer));
    pool_init(&mme->pdns, sizeof(struct pdn));
    list_init(&mme->detached);
    list_init(&mme->touched);
    list_init(&mme->goals_by_age);
    list_init(&mme->warnings.all);
    list_init(&mme->warnings.deliveries);
    return mme;
}

static void send_nothing(void *context UNUSED, void *link UNUSED, uint16_t stream UNUSED,
                         struct bytes pdu UNUSED)
{
}

void mme_free(struct mme *mme)
{
    if (!mme)
        return;
    struct observer observer = mme->control->observer;
    mme->control->observer = (struct observer){0};
    mme->hooks = (struct mme_hooks){.send = send_nothing};
    mme_forget_ues(mme, &(uint32_t){0}, SIZE_MAX);
    POOL_EACH(struct enb, enb, &mme->enbs)
        mme_link_down(enb);
    while (mme_forget_warning(mme))
        continue;
    mme->control->observer = observer;

    timer_stop(&mme->advertisements.timer);
    gateway_free(mme->gateway);
    sms_centre_free(mme);
    struct pool *pools[] = {&mme->enbs, &mme->ues, &mme->connections, &mme->bearers, &mme->pdns};
    for (size_t i = 0; i < COUNT_OF(pools); i++)
        pool_destroy(pools[i]);
    struct index *indexes[] = {
        &mme->enb_by_id,      &mme->ue_by_imsi, &mme->ue_by_m_tmsi, &mme->connection_by_enb_ue_id,
        &mme->tracking_areas, &mme->interned,   &mme->goals};
    for (size_t i = 0; i < COUNT_OF(indexes); i++)
        index_destroy(indexes[i]);
    free(mme->workspace);
    free(mme);
}

static bool looks_the_same_to_enbs(const struct mme_config *a, const struct mme_config *b)
{
    return plmns_equal(&a->plmns, &b->plmns) && a->mme_group == b->mme_group &&
           a->mme_code == b->mme_code && a->relative_capacity == b->relative_capacity &&
           strcmp(a->name, b->name) == 0;
}

bool mme_configure(struct mme *mme, const struct mme_config *config, struct error *error)
{
    if (!mme_config_check(config, error))
        return false;
    bool news = !looks_the_same_to_enbs(&mme->config, config);
    if (strcmp(mme->config.name, config->name) != 0)
        take_name(mme, config->name);
    mme->config = *config;
    gateway_set_s1u(mme->gateway, &config->s1u_address, config->gtpu_follow_uplink);
    POOL_EACH(struct enb, enb, &mme->enbs)
        if (news && enb->id != NO_ENB)
            mme_configuration_update(enb);
    return true;
}

bool mme_forget_ues(struct mme *mme, uint32_t *cursor, size_t max)
{
    if (*cursor == 0)
        POOL_EACH(struct enb, enb, &mme->enbs)
            any_s1ap_abort(enb, "the MME was reset");
    max -= goals_abort(mme, max);
    for (struct ue *ue; max > 0 && (ue = pool_next(&mme->ues, cursor)); max--)
        ue_free(ue);
    if (max > 0)
        sms_centre_clear(mme);
    mme_settle(mme);
    return max > 0;
}
