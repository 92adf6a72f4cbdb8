#include "mme/conformance/conformance.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/job.h"

/* Commands cannot run on a connection that is not secure: they page the UE once it is gone. */
static bool is_busy(const struct ue *ue)
{
    return ue->emm || ue->exchanges || ue->handover || ue->probe ||
           (ue->jobs && ue->connection->secure);
}

static bool needs_radio_bearers(const struct ue *ue)
{
    const struct connection *connection = ue->connection;
    if (connection->context != CONTEXT_NONE || !connection->secure || !ue->registered)
        return false;
    bool wanted = connection->wants_user_plane || (!ue->emm && (ue->jobs || ue->downlink_waits));
    return wanted && ue_has_user_plane(ue);
}

/* TS 24.301 5.3.1.2 */
static bool is_done_with_connection(const struct ue *ue)
{
    const struct connection *connection = ue->connection;
    if (is_busy(ue))
        return false;
    if (!ue->registered || !connection->secure)
        return !connection->detained;
    /* 4.4.3.5: the request that opens the next connection brings new keys. */
    return (connection->release_when_done || nas_count_is_near_wrap(&ue->security)) &&
           connection->context != CONTEXT_REQUESTED;
}

static void settle_connected(struct ue *ue)
{
    struct connection *connection = ue->connection;
    if (needs_radio_bearers(ue)) {
        connection->release_when_done = false;
        context_setup(ue, NULL, NULL);
    }
    if (ue->downlink_waits && connection->secure && !ue->emm)
        downlink_flush(ue);
    jobs_run(ue);
    probe_continue(ue);
    if (ue_is_connected(ue) && is_done_with_connection(ue))
        connection_release(connection, (struct s1ap_cause){S1AP_NAS, connection->release_cause});
}

static bool is_worth_keeping(const struct ue *ue)
{
    return ue->connection || ue->registered || (ue->listed && ue->has_security);
}

static void settle(struct ue *ue)
{
    if (ue->registered && !ue->bearers && !ue->without_pdn && !ue->detaching)
        ue_deregister(ue, "the UE has no PDN connection left"); /* TS 24.301 6.4.4.6 */
    if (ue_is_connected(ue))
        path_switch_continue(ue);
    if (ue_is_connected(ue))
        settle_connected(ue);
    if (!ue->jobs && !ue->downlink_waits)
        ue->fruitless_pagings = 0;
    if (!ue->connection && is_worth_keeping(ue)) {
        reachability_watch(ue);
        if (ue->jobs || ue->downlink_waits)
            paging_start(ue);
    }
    ue_publish(ue);
    if (ue->listed)
        goal_pursue(ue->mme, ue->imsi);
    if (!is_worth_keeping(ue))
        ue_free(ue);
}

void mme_settle(struct mme *mme)
{
    if (mme->settling)
        return;
    mme->settling = true;
    for (struct ue *ue; (ue = LIST_FRONT(&mme->touched, struct ue, touched));) {
        list_remove(&ue->touched);
        settle(ue);
    }
    mme->settling = false;
}
