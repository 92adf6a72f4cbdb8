#include "mme/conformance/conformance.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/job.h"
#include "mme/sms/sms.h"

/* A waiting command keeps only a secure connection. Any other is released, and the UE is paged. */
static bool is_busy(const struct ue *ue)
{
    return ue->emm || ue->exchanges || ue->handover || ue->path_switch || ue->probe ||
           (ue->jobs && ue->connection->signalling.secure) || sms_is_busy(ue);
}

static bool needs_radio_bearers(const struct ue *ue)
{
    const struct connection *connection = ue->connection;
    if (!connection_is_nas_only(connection) || !connection->signalling.secure || !ue->registered)
        return false;
    bool wanted = connection->signalling.follow_on == FOLLOW_ON_RADIO_BEARERS ||
                  (!ue->emm && (ue->jobs || ue->downlink_waits));
    return wanted && ue_has_user_plane(ue);
}

/* TS 24.301 5.3.1.2 */
static bool is_done_with_connection(const struct ue *ue)
{
    const struct connection *connection = ue->connection;
    if (is_busy(ue))
        return false;
    if (!ue->registered || !connection->signalling.secure)
        return !connection->signalling.withheld;
    /* 4.4.3.5: before a NAS COUNT wraps, the UE has to connect anew, and is then authenticated. */
    return (connection->signalling.follow_on == FOLLOW_ON_RELEASE ||
            nas_count_is_near_wrap(&ue->security)) &&
           connection->state != CONNECTION_SETTING_UP;
}

static void settle_connected(struct ue *ue)
{
    struct connection *connection = ue->connection;
    if (connection->state == CONNECTION_REKEY_DUE && !ue->handover)
        context_rekey(ue);
    if (needs_radio_bearers(ue)) {
        ue_follow_on(ue, FOLLOW_ON_KEEP);
        context_setup(ue, NULL, NULL);
    }
    if (ue->downlink_waits && connection->signalling.secure && !ue->emm)
        downlink_flush(ue);
    jobs_run(ue);
    probe_continue(ue);
    sms_continue(ue);
    if (ue_is_connected(ue) && is_done_with_connection(ue))
        connection_release(connection,
                           (struct s1ap_cause){S1AP_NAS, connection->signalling.release_cause});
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
    else
        probe_continue(ue); /* one that a closed loop holds outlasts the connection */
    if (ue->sms && !ue_is_connected(ue))
        sms_forget(ue);
    bool is_wanted = ue->jobs || ue->downlink_waits || sms_is_waiting(ue);
    if (!is_wanted)
        ue->fruitless_pagings = 0;
    if (!ue->connection && is_worth_keeping(ue)) {
        reachability_watch(ue);
        if (is_wanted)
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
