/* TS 24.301 5.4.5: EMM information. */
#include "mme/commands.h"
#include "mme/emm/emm.h"
#include "mme/job.h"

void emm_information_send(struct ue *ue)
{
    const struct mme_config *config = &ue->mme->config;
    struct nas_network_name full = {.text = config->emm_information.full_name};
    struct nas_network_name brief = {.text = config->emm_information.short_name};
    struct nas_time time = {control_now(ue->mme->control) / SECONDS(1),
                            (int8_t)config->emm_information.time_zone};
    int daylight_saving = config->emm_information.daylight_saving;
    struct nas_message information = {
        NAS_EMM_INFORMATION,
        .emm_information = {.full_name = full.text[0] ? &full : NULL,
                            .short_name = brief.text[0] ? &brief : NULL,
                            .time_zone = &time.zone,
                            .time = &time,
                            .daylight_saving =
                                daylight_saving == NOT_SET ? NULL : NAS_OCTET(daylight_saving)},
    };
    nas_send(ue, &information);
}

static void start(struct ue *ue, const struct job *job)
{
    emm_information_send(ue);
    procedure_end(&(struct procedure *){job->procedure}, SUCCEEDED);
}

struct procedure *mme_send_emm_information(struct ue *ue, struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_EMM_INFORMATION, .start = start};
    return job_submit(ue, &kind, NOTHING, NOTHING, error);
}
