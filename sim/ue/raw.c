/* Any NAS message, outside all procedures. */
#include "sim/ue/ue.h"

static void send_raw(struct sim_ue *ue, struct sim_job *job)
{
    if (job->header > NAS_PLAIN && !ue->has_security) {
        vue_job_end(job, ABORTED("the UE has no security context"));
        return;
    }
    ue->switched_on = true;
    if (job->from_idle)
        ue->kenb_count = ue->security.count[UPLINK];
    vue_send_plain(ue, job->message, job->header);
    vue_job_end(job, SUCCEEDED);
}

static const struct sim_job_kind raw = {PROCEDURE_NAS, NEEDS_CELL, SIM_REPLY, .send = send_raw};

struct procedure *sim_send_nas(struct sim_ue *ue, struct bytes octets, int header,
                               struct error *error)
{
    if (!octets.size || octets.size > SIM_PACKET_MAX)
        return no_procedure(
            refuse_at(error, ERROR_INVALID, "/hex", "give 1 to %d octets", SIM_PACKET_MAX));
    if (header > NAS_PLAIN && !ue->has_security)
        return no_procedure(refuse_at(error, ERROR_CONFLICT, "/security_header",
                                      "the virtual UE has no security context: attach it first"));
    struct sim_job *job = vue_job_new(ue, &raw);
    if (!job)
        return no_procedure(out_of_memory(error));
    job->header = header;
    return vue_job_submit_if(bytes_keep(&job->message, octets), job, error);
}
