#include "sim/radio.h"

#include "sim/enb/enb.h"
#include "sim/enb/rrc.h"
#include "sim/ue/ue.h"

static void report(const struct sim_ue *ue, enum direction direction, const char *message)
{
    if (!ue || vue_is_quiet(ue))
        return;
    struct event event = event_about(vue_subject(ue, 0), EVENT_RRC, message);
    event.direction = direction;
    control_emit(ue->sim->control, &event);
}

void radio_read_system_information(struct sim_ue *ue)
{
    report(ue, DOWNLINK, "SystemInformation");
}

/* The secure exchange of NAS messages goes on (TS 24.301 5.3.1.3). */
static void resume(struct sim_ue *ue, struct sim_connection *connection, enum s1ap_rrc_cause cause)
{
    connection->ue = ue;
    report(ue, DOWNLINK, "RRCConnectionResume");
    vue_connected(ue, connection);
    ue->secure = true;
    report(ue, UPLINK, "RRCConnectionResumeComplete");
    venb_resume(connection, cause, ue->extras->failing_e_rabs);
}

struct outcome radio_connect(struct sim_ue *ue, enum s1ap_rrc_cause cause)
{
    struct sim_connection *suspended = sim_ue_suspended_connection(ue);
    bool resumes = suspended && suspended->link->enb == sim_ue_enb(ue);
    report(ue, UPLINK, resumes ? "RRCConnectionResumeRequest" : "RRCConnectionRequest");
    struct sim_link *link = resumes ? suspended->link : venb_select_mme(sim_ue_enb(ue), ue);
    if (venb_sheds(link, cause, sim_ue_options(ue)->control_plane)) {
        report(ue, DOWNLINK, "RRCConnectionReject");
        return (struct outcome){RESULT_REJECTED,
                                cause_of_s1ap(S1AP_CAUSE(MISC, CONTROL_PROCESSING_OVERLOAD)),
                                "the eNB refused the connection, as the MME is overloaded"};
    }
    if (resumes) {
        resume(ue, suspended, cause);
        return SUCCEEDED;
    }
    struct sim_connection *connection = venb_connection_new(link, ue->imsi, vue_is_quiet(ue));
    if (!connection)
        return NO_MEMORY;
    connection->rrc_cause = cause;
    connection->plmn = vue_tai(ue).plmn;
    connection->ue = ue;
    report(ue, DOWNLINK, "RRCConnectionSetup");
    vue_connected(ue, connection);
    return SUCCEEDED;
}

void radio_send_nas(struct sim_connection *connection, struct bytes pdu)
{
    report(connection->ue, UPLINK,
           connection->announced ? "ULInformationTransfer" : "RRCConnectionSetupComplete");
    venb_uplink_nas(connection, pdu);
}

static void part(struct sim_connection *connection, struct outcome why)
{
    struct sim_ue *ue = connection->ue;
    connection->ue = NULL;
    if (ue)
        vue_disconnected(ue, why);
}

void radio_leave(struct sim_ue *ue)
{
    struct sim_connection *connection = ue->connection;
    if (!connection)
        return;
    part(connection, ABORTED("the UE left its connection"));
    venb_request_release(connection, S1AP_CAUSE(RADIO_NETWORK, RADIO_CONNECTION_WITH_UE_LOST));
}

void radio_release(struct sim_connection *connection, struct outcome why)
{
    report(connection->ue, DOWNLINK, "RRCConnectionRelease");
    part(connection, why);
}

void radio_suspend(struct sim_connection *connection)
{
    connection->ue->extras->suspended = pool_handle(connection);
    connection->ue->extras->failing_e_rabs = 0;
    radio_release(connection, ABORTED("the connection was suspended"));
}

void radio_fall_back(struct sim_connection *connection)
{
    if (connection->ue)
        vue_fallen_back(connection->ue);
    venb_request_release(connection, S1AP_CAUSE(RADIO_NETWORK, CS_FALLBACK_TRIGGERED));
}

bool radio_deliver_nas(struct sim_connection *connection, struct bytes pdu)
{
    struct sim_ue *ue = connection->ue;
    if (!ue)
        return false;
    if (ue->undeliverable) {
        ue->undeliverable--;
        return false;
    }
    report(ue, DOWNLINK, "DLInformationTransfer");
    vue_receive_nas(ue, pdu);
    return true;
}

static bool keys_differ(struct sim_connection *connection, const char *what)
{
    if (connection->ue)
        control_notice(connection->ue->sim->control, vue_subject(connection->ue, 0), LEVEL_WARNING,
                       "key-mismatch", "%s", what);
    part(connection, ABORTED(what));
    return false;
}

static const char wrong_kenb[] = "the eNB's KeNB is not the UE's";

bool radio_start_security(struct sim_connection *connection, struct bytes kenb)
{
    struct sim_ue *ue = connection->ue;
    report(ue, DOWNLINK, "SecurityModeCommand");
    bool same = ue && vue_take_kenb(ue, kenb);
    report(ue, UPLINK, same ? "SecurityModeComplete" : "SecurityModeFailure");
    return same || keys_differ(connection, wrong_kenb);
}

bool radio_change_key(struct sim_connection *connection, struct bytes kenb)
{
    if (!connection->ue || !vue_take_kenb(connection->ue, kenb))
        return keys_differ(connection, wrong_kenb);
    radio_reconfigure(connection);
    return true;
}

bool radio_check_next_hop(struct sim_connection *connection, struct s1ap_security_context context)
{
    return (connection->ue && vue_take_next_hop(connection->ue, context.ncc, context.next_hop)) ||
           keys_differ(connection, "the eNB's NH is not the UE's");
}

struct bytes radio_enquire_capability(struct sim_connection *connection)
{
    struct sim_ue *ue = connection->ue;
    if (!ue)
        return (struct bytes){0};
    report(ue, DOWNLINK, "UECapabilityEnquiry");
    report(ue, UPLINK, "UECapabilityInformation");

    struct sim_workspace *kept = ue->sim->workspace;
    uint32_t size = sim_ue_options(ue)->radio_capability_size;
    bool nb_iot = connection->link->enb->options.nb_iot;
    if (!kept->capability_size || kept->capability_asked != size ||
        kept->capability_is_nb_iot != nb_iot) {
        struct writer out = WRITER_ON(kept->capability);
        kept->capability_size = rrc_write_capability(&out, size, nb_iot) ? out.size : 0;
        kept->capability_asked = size;
        kept->capability_is_nb_iot = nb_iot;
    }
    return (struct bytes){kept->capability, kept->capability_size};
}

void radio_reconfigure(struct sim_connection *connection)
{
    report(connection->ue, DOWNLINK, "RRCConnectionReconfiguration");
    report(connection->ue, UPLINK, "RRCConnectionReconfigurationComplete");
}

void radio_pass_nas(struct sim_connection *connection, struct bytes pdu)
{
    if (connection->ue && pdu.size)
        vue_receive_nas(connection->ue, pdu);
}

void radio_hand_over(struct sim_connection *source, struct sim_connection *target)
{
    struct sim_ue *ue = source->ue;
    if (!ue)
        return;
    report(ue, DOWNLINK, "RRCConnectionReconfiguration");
    source->ue = NULL;
    source->handed_over = true;
    target->plmn = sim_ue_tai_at(ue, target->link->enb).plmn;
    target->came_by_handover = true;
    target->ue = ue;
    ue->connection = target;
    ue->cell = pool_handle(target->link->enb);
    report(ue, UPLINK, "RRCConnectionReconfigurationComplete");
}

void radio_page(struct sim_ue *ue, enum s1ap_cn_domain domain, bool by_imsi)
{
    bool listens = ue->switched_on || vue_has_fault(ue, FAULT_LISTENS_WHEN_OFF);
    if (!listens || ue->connection || sim_ue_is_power_saving(ue))
        return;
    report(ue, DOWNLINK, "Paging");
    if (domain == S1AP_DOMAIN_CS)
        vue_paged_for_cs(ue);
    else
        vue_paged(ue, by_imsi);
}
