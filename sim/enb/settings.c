/* What the MME sets for a UE: restrictions (TS 36.413 9.2.1.22), profile id, trace and reporting.
 */
#include "sim/enb/enb.h"

/* NULL when out of memory. */
static struct sim_settings *settings_of(struct sim_connection *connection)
{
    if (!connection->settings)
        connection->settings = calloc(1, sizeof *connection->settings);
    return connection->settings;
}

void venb_free_settings(struct sim_connection *connection)
{
    struct sim_settings *settings = connection->settings;
    if (!settings)
        return;
    intern_release(&venb_sim(connection)->interned, &settings->allowed_plmns);
    intern_release(&venb_sim(connection)->interned, &settings->forbidden_tais);
    free(settings);
    connection->settings = NULL;
}

static void store_plmns(struct index *store, struct sim_settings *settings,
                        const struct s1ap_restrictions *list)
{
    struct plmn plmns[16];
    size_t count = MIN(1 + list->equivalent_plmns.count, COUNT_OF(plmns));
    for (size_t i = 0; i < count; i++)
        plmns[i] = i ? list->equivalent_plmns.items[i - 1] : list->serving_plmn;
    intern(store, &settings->allowed_plmns,
           (struct bytes){(uint8_t *)plmns, count * sizeof *plmns});
}

static void store_areas(struct index *store, struct sim_settings *settings,
                        struct s1ap_forbidden_areas areas)
{
    size_t count = 0;
    for (size_t i = 0; i < areas.count; i++)
        count += areas.items[i].codes.count;
    struct tai *tais = count ? calloc(count, sizeof *tais) : NULL;
    for (size_t i = 0, at = 0; tais && i < areas.count; i++)
        for (size_t j = 0; j < areas.items[i].codes.count; j++)
            tais[at++] = (struct tai){areas.items[i].plmn, areas.items[i].codes.items[j]};
    intern(store, &settings->forbidden_tais,
           (struct bytes){(uint8_t *)tais, tais ? count * sizeof *tais : 0});
    free(tais);
}

void venb_store_settings(struct sim_connection *connection, struct venb_settings_ies ies)
{
    bool any = ies.restrictions || ies.profile_id || ies.trace || ies.reporting;
    struct sim_settings *settings = any ? settings_of(connection) : NULL;
    if (!settings)
        return;
    if (ies.restrictions) {
        store_plmns(&venb_sim(connection)->interned, settings, ies.restrictions);
        store_areas(&venb_sim(connection)->interned, settings, ies.restrictions->forbidden_tas);
    }
    if (ies.profile_id)
        settings->profile_id = *ies.profile_id;
    if (ies.trace && ies.trace->trace_id.size == sizeof settings->trace_id) {
        settings->traced = true;
        memcpy(settings->trace_id, ies.trace->trace_id.data, sizeof settings->trace_id);
    }
    if (ies.reporting && ies.reporting->event_type != S1AP_REPORT_DIRECT)
        settings->reports_cell_changes = ies.reporting->event_type == S1AP_REPORT_CELL_CHANGE;
}

void venb_pass_settings(const struct sim_connection *source, struct sim_connection *target,
                        bool by_x2)
{
    const struct sim_settings *old = source->settings;
    struct sim_settings *settings = old ? settings_of(target) : NULL;
    if (!settings)
        return;
    settings->profile_id = old->profile_id;
    if (!by_x2)
        return;
    settings->traced = old->traced;
    settings->reports_cell_changes = old->reports_cell_changes;
    memcpy(settings->trace_id, old->trace_id, sizeof settings->trace_id);
    struct index *store = &venb_sim(target)->interned;
    intern(store, &settings->allowed_plmns, interned_bytes(old->allowed_plmns));
    intern(store, &settings->forbidden_tais, interned_bytes(old->forbidden_tais));
}

static bool is_allowed_in(const struct sim_settings *settings, struct tai tai)
{
    struct bytes plmns = interned_bytes(settings->allowed_plmns);
    struct bytes tais = interned_bytes(settings->forbidden_tais);
    for (size_t i = 0; i < tais.size / sizeof tai; i++)
        if (tai_equal(((const struct tai *)tais.data)[i], tai))
            return false;
    for (size_t i = 0; i < plmns.size / sizeof tai.plmn; i++)
        if (plmn_equal(((const struct plmn *)plmns.data)[i], tai.plmn))
            return true;
    return false;
}

bool venb_is_forbidden(const struct sim_connection *connection, struct tai target)
{
    const struct sim_settings *settings = connection->settings;
    return settings && settings->allowed_plmns && !is_allowed_in(settings, target);
}
