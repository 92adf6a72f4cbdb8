/* TS 24.301 5.4.1: GUTI reallocation. Until it completes, both GUTIs are valid. */
#include "mme/commands.h"
#include "mme/emm/emm.h"
#include "mme/job.h"

static const struct exchange_kind reallocation = {.timer = T3450, .retransmissions = 4};

static void start(struct ue *ue, const struct job *job)
{
    if (!ue_allocate_guti(ue, ue->tai.plmn)) {
        procedure_end(&(struct procedure *){job->procedure}, ABORTED("out of memory"));
        return;
    }
    struct nas_tai_list area = paging_area(ue);
    struct nas_message command = {
        NAS_GUTI_REALLOCATION_COMMAND,
        .guti_reallocation_command = {.guti = ue->guti, .tai_list = &area},
    };
    exchange_start((struct exchange){&reallocation, ue, .procedure = job->procedure}, &command);
}

void guti_reallocation_completed(struct ue *ue, const struct nas_rx *rx)
{
    if (exchange_answered(ue, &reallocation, rx))
        ue_confirm_guti(ue, ue->guti.m_tmsi);
}

void guti_reallocation_abort(struct ue *ue)
{
    exchange_finish(exchange_find(ue, &reallocation), ABORTED("the UE sent a request"));
}

struct procedure *mme_reallocate_guti(struct ue *ue, struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_REALLOCATE_GUTI, .exchange = &reallocation,
                                         .start = start};
    return job_submit(ue, &kind, NOTHING, NOTHING, error);
}
