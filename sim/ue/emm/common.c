/* The small EMM common procedures: TS 24.301 5.4.1, 5.4.4, 5.4.5 and 5.7. */
#include "sim/ue/ue.h"

/* TS 23.003 6.2.1: when it is sent, its last digit is 0. */
struct nas_identity vue_imei(const struct sim_ue *ue)
{
    struct nas_identity identity = {.type = IDENTITY_IMEI};
    sim_ue_imeisv(ue, identity.digits);
    memcpy(identity.digits + 14, "0", 2);
    return identity;
}

static struct nas_identity identity_of_type(const struct sim_ue *ue, enum nas_identity_type type)
{
    struct nas_identity identity = {.type = type};
    if (type == IDENTITY_IMSI && !sim_ue_options(ue)->no_usim)
        identity.imsi = ue->imsi;
    else if (type == IDENTITY_IMEI)
        identity = vue_imei(ue);
    else if (type == IDENTITY_IMEISV)
        sim_ue_imeisv(ue, identity.digits);
    else if (type == IDENTITY_TMSI && ue->has_guti)
        identity.tmsi = ue->guti.m_tmsi;
    else
        identity.type = IDENTITY_NONE;
    return identity;
}

void vue_on_identity_request(struct sim_ue *ue, const struct sim_downlink *in)
{
    struct nas_identity identity = identity_of_type(ue, in->message.identity_request.identity_type);
    vue_send(ue, &(struct nas_message){NAS_IDENTITY_RESPONSE, .identity_response = {identity}});
}

void vue_on_guti_reallocation(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_guti_reallocation_command *command = &in->message.guti_reallocation_command;
    vue_set_guti(ue, &command->guti);
    if (command->tai_list)
        vue_set_tai_list(ue, command->tai_list);
    vue_send(ue, &(struct nas_message){.type = NAS_GUTI_REALLOCATION_COMPLETE});
}

void vue_on_emm_information(struct sim_ue *ue, const struct sim_downlink *in)
{
    if (vue_has_fault(ue, FAULT_REFUSES_EMM_INFORMATION))
        vue_send_status(ue, &in->message, EMM_CAUSE_MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED);
    else
        intern(&ue->sim->interned, &ue->information, in->plain);
}

void vue_on_emm_status(struct sim_ue *ue, const struct sim_downlink *in)
{
    control_notice(ue->sim->control, vue_subject(ue, 0), LEVEL_WARNING, "status",
                   "the network sent EMM STATUS: %s", emm_cause_name(in->message.emm_status.cause));
}
