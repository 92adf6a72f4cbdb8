/* Associations, the eNBs behind them, and the tracking areas that those serve. */
#include <stdlib.h>

#include "mme/s1/s1.h"

enum { ENB_ID_BITS = 28, NAMESAKES_MAX = 15 };

static timer_handler setup_overdue;

static void await_setup(struct enb *enb)
{
    timer_start(&enb->mme->control->wheel, &enb->guard, MINUTES(1), setup_overdue);
}

static void setup_overdue(void *control UNUSED, struct timer *timer)
{
    struct enb *enb = CONTAINER_OF(timer, struct enb, guard);
    struct mme *mme = enb->mme;
    char peer[ADDRESS_TEXT];
    /* An association without S1 Setup is closed only when the limit on eNBs is reached. */
    if (mme->enbs.count < mme->config.limits.max_enbs) {
        await_setup(enb);
        return;
    }
    enb_notice(enb, LEVEL_WARNING, "limit", "closing the association of %s: it has no S1 Setup",
               endpoint_format(&enb->peer, peer));
    mme->hooks.close(mme->hooks.context, enb->link);
    mme_link_down(enb);
}

struct enb *mme_link_up(struct mme *mme, void *link, const struct endpoint *local,
                        const struct endpoint *peer, uint16_t streams)
{
    struct enb *enb = mme->enbs.count < mme->config.limits.max_enbs ? pool_take(&mme->enbs) : NULL;
    if (!enb) {
        char text[ADDRESS_TEXT];
        control_notice(mme->control, (struct subject){SIDE_MME, NO_ENB, 0, 0}, LEVEL_WARNING,
                       "limit", "refused the association of %s: there are %u (limits.max_enbs)",
                       endpoint_format(peer, text), mme->enbs.count);
        return NULL;
    }
    *enb = (struct enb){
        .mme = mme, .link = link, .local = *local, .peer = *peer, .streams = streams, .id = NO_ENB};
    list_init(&enb->connections);
    list_init(&enb->awaited);
    await_setup(enb);
    return enb;
}

void enb_drop_connections(struct enb *enb, const char *why)
{
    for (struct connection *first;
         (first = LIST_FRONT(&enb->connections, struct connection, node));)
        connection_drop(first, why);
}

void enb_unregister(struct enb *enb)
{
    const char *why = "the eNB was lost or restarted";
    enb_drop_connections(enb, why);
    procedure_end(&enb->reset, ABORTED(why));
    any_s1ap_abort(enb, why);
    enb_clear_areas(enb);
    timer_stop(&enb->update_timer);
    if (enb->id == NO_ENB)
        return;
    await_setup(enb);
    warning_enb_lost(enb);
    index_remove(&enb->mme->enb_by_id, enb->id);
    control_state(enb->mme->control, enb_subject(enb), "enb", "connected", "disconnected");
    enb->id = NO_ENB;
    enb->overloaded = false;
}

static void enb_free(struct enb *enb)
{
    enb_unregister(enb);
    timer_stop(&enb->guard);
    pool_give(&enb->mme->enbs, enb);
}

void mme_link_down(struct enb *enb)
{
    struct mme *mme = enb->mme;
    enb_free(enb);
    mme_settle(mme);
}

struct enb *mme_find_enb(const struct mme *mme, uint32_t id)
{
    return index_find(&mme->enb_by_id, id);
}

uint32_t enb_id_in(const struct enb *enb, const struct s1ap_pdu *request)
{
    if (enb->id == NO_ENB && request && request->type == S1AP_S1_SETUP_REQUEST)
        return request->s1_setup_request.global_enb_id.enb_id.value;
    return enb->id;
}

static struct enb *enb_by_global_id(const struct mme *mme,
                                    const struct s1ap_global_enb_id *global_id)
{
    for (uint32_t namesake = 0; namesake < NAMESAKES_MAX; namesake++) {
        struct enb *enb = mme_find_enb(mme, namesake << ENB_ID_BITS | global_id->enb_id.value);
        if (enb && enb->global_id.enb_id.type == global_id->enb_id.type &&
            plmn_equal(enb->global_id.plmn, global_id->plmn))
            return enb;
    }
    return NULL;
}

struct enb *enb_by_target_id(const struct mme *mme, const struct s1ap_global_enb_id *global_id)
{
    struct enb *exact = enb_by_global_id(mme, global_id);
    if (exact || !mme->config.loose_targets || global_id->enb_id.type != S1AP_ENB_MACRO)
        return exact;
    POOL_EACH(struct enb, enb, &mme->enbs)
        if (enb->id != NO_ENB && enb->global_id.enb_id.type == S1AP_ENB_HOME &&
            enb->global_id.enb_id.value >> 8 == global_id->enb_id.value &&
            plmn_equal(enb->global_id.plmn, global_id->plmn))
            return enb;
    return NULL;
}

bool enb_register(struct enb *enb, const struct s1ap_global_enb_id *global_id)
{
    struct mme *mme = enb->mme;
    struct enb *old = enb_by_global_id(mme, global_id);
    if (old) {
        char peer[ADDRESS_TEXT];
        enb_notice(old, LEVEL_WARNING, "enb-replaced",
                   "an eNB with the same id has connected from %s. If it is another one, change "
                   "the id of either",
                   endpoint_format(&enb->peer, peer));
        mme->hooks.close(mme->hooks.context, old->link);
        enb_free(old); /* its UEs are paged only after S1 SETUP RESPONSE */
    }
    for (uint32_t namesake = 0; namesake < NAMESAKES_MAX; namesake++) {
        uint32_t id = namesake << ENB_ID_BITS | global_id->enb_id.value;
        if (mme_find_enb(mme, id) || !index_put(&mme->enb_by_id, id, enb))
            continue;
        timer_stop(&enb->guard);
        enb->id = id;
        enb->global_id = *global_id;
        enb->since = control_now(mme->control);
        control_state(mme->control, enb_subject(enb), "enb", "disconnected", "connected");
        return true;
    }
    return false;
}

void enb_report(struct enb *enb, enum procedure_type type, struct outcome outcome)
{
    struct procedure *procedure = procedure_begin(enb->mme->control, SIDE_MME, type, 0, enb->id);
    procedure_end(&procedure, outcome);
}

static uint64_t key_of(struct tai tai)
{
    return (uint64_t)tai.plmn.mcc << 40 | (uint64_t)tai.plmn.mnc << 24 |
           (uint64_t)tai.plmn.mnc_digits << 16 | tai.tac;
}

const struct list *enb_areas_of_tai(const struct mme *mme, struct tai tai)
{
    return index_find(&mme->tracking_areas, key_of(tai));
}

static bool join_area(struct mme *mme, struct enb_area *area)
{
    struct list *members = index_find(&mme->tracking_areas, key_of(area->tai));
    if (!members) {
        members = malloc(sizeof *members);
        if (!members || !index_put(&mme->tracking_areas, key_of(area->tai), members)) {
            free(members);
            return false;
        }
        list_init(members);
    }
    list_append(members, &area->node);
    return true;
}

void enb_clear_areas(struct enb *enb)
{
    struct index *areas = &enb->mme->tracking_areas;
    for (size_t i = 0; i < enb->area_count; i++) {
        struct list *members = index_find(areas, key_of(enb->areas[i].tai));
        list_remove(&enb->areas[i].node);
        if (members && list_is_empty(members)) {
            index_remove(areas, key_of(enb->areas[i].tai));
            free(members);
        }
    }
    free(enb->areas);
    enb->areas = NULL;
    enb->area_count = 0;
}

bool enb_set_areas(struct enb *enb, struct s1ap_supported_tas areas)
{
    size_t count = 0;
    for (size_t i = 0; i < areas.count; i++)
        count += areas.items[i].broadcast_plmns.count;
    struct enb_area *fresh = count ? calloc(count, sizeof *fresh) : NULL;
    if (!fresh)
        return false;
    enb_clear_areas(enb);
    enb->areas = fresh;
    bool joined = true;
    for (const struct s1ap_supported_ta *ta = areas.items; ta < areas.items + areas.count; ta++) {
        for (size_t i = 0; i < ta->broadcast_plmns.count; i++) {
            struct enb_area *area = &fresh[enb->area_count++];
            area->enb = enb;
            area->tai = (struct tai){ta->broadcast_plmns.items[i], ta->tac};
            area->nb_iot = ta->rat_type && *ta->rat_type == S1AP_RAT_NB_IOT;
            joined = join_area(enb->mme, area) && joined;
        }
    }
    return joined;
}

const struct enb_area *enb_area(const struct enb *enb, struct tai tai)
{
    for (size_t i = 0; i < enb->area_count; i++)
        if (tai_equal(enb->areas[i].tai, tai))
            return &enb->areas[i];
    return NULL;
}
