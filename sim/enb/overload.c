/* Overload Start and Stop: TS 36.413 8.7.6 and 8.7.7. */
#include "sim/enb/enb.h"

void venb_on_overload_start(struct sim_link *link, struct sim_connection *connection UNUSED,
                            const struct s1ap_pdu *pdu)
{
    const struct s1ap_overload_start *start = &pdu->overload_start;
    link->overloaded = true;
    link->overload_action = start->action;
    link->reduction_percent =
        start->traffic_reduction_percent ? *start->traffic_reduction_percent : 100;
}

void venb_on_overload_stop(struct sim_link *link, struct sim_connection *connection UNUSED,
                           const struct s1ap_pdu *pdu UNUSED)
{
    link->overloaded = false;
}

#define CAUSE(name) (1u << S1AP_RRC_##name)
#define MO_DATA (CAUSE(MO_DATA) | CAUSE(MO_VOICE_CALL) | CAUSE(DELAY_TOLERANT_ACCESS))

/* The RRC establishment causes that each overload action turns away. */
static const unsigned refused[] = {
    [S1AP_REJECT_NON_EMERGENCY_MO_DT] = MO_DATA,
    [S1AP_REJECT_RRC_CR_SIGNALLING] = MO_DATA | CAUSE(MO_SIGNALLING),
    [S1AP_PERMIT_EMERGENCY_AND_MT_ONLY] = ~(CAUSE(EMERGENCY) | CAUSE(MT_ACCESS)),
    [S1AP_PERMIT_HIGH_PRIORITY_AND_MT_ONLY] = ~(CAUSE(HIGH_PRIORITY_ACCESS) | CAUSE(MT_ACCESS)),
    [S1AP_REJECT_DELAY_TOLERANT_ACCESS] = CAUSE(DELAY_TOLERANT_ACCESS),
    [S1AP_PERMIT_HIGH_PRIORITY_EXCEPTION_AND_MT_ONLY] =
        ~(CAUSE(HIGH_PRIORITY_ACCESS) | CAUSE(MO_EXCEPTION_DATA) | CAUSE(MT_ACCESS)),
    [S1AP_REJECT_CP_CIOT_MO_DATA] = CAUSE(MO_DATA) | CAUSE(DELAY_TOLERANT_ACCESS),
};

bool venb_sheds(const struct sim_link *link, enum s1ap_rrc_cause cause, bool control_plane)
{
    if (!link->overloaded || link->overload_action >= COUNT_OF(refused) ||
        (link->overload_action == S1AP_REJECT_CP_CIOT_MO_DATA && !control_plane))
        return false;
    if (venb_has_fault(link, ENB_FAULT_SHEDS_EVERYTHING))
        return true;
    return refused[link->overload_action] >> cause & 1 &&
           random_chance(&link->enb->sim->control->random, link->reduction_percent / 100.0);
}
