/* A virtual UE's options, power state, cell and connection. */
#include "sim/ue/ue.h"

#include <stdio.h>

struct sim_enb *sim_ue_enb(const struct sim_ue *ue)
{
    return ue->cell ? pool_find(&ue->sim->enbs, ue->cell) : NULL;
}

struct subject vue_subject(const struct sim_ue *ue, uint8_t ebi)
{
    const struct sim_enb *enb = sim_ue_enb(ue);
    return (struct subject){SIDE_SIM, enb ? enb->options.id : NO_ENB, ue->imsi, ebi};
}

void vue_report_state(const struct sim_ue *ue, uint8_t ebi, const char *machine, const char *from,
                      const char *to)
{
    if (!vue_is_quiet(ue))
        control_state(ue->sim->control, vue_subject(ue, ebi), machine, from, to);
}

/* By default: a type allocation code for tests, the IMSI's last digits, and software version 1. */
void sim_ue_imeisv(const struct sim_ue *ue, char digits[17])
{
    char imsi[IMSI_TEXT];
    imsi_format(ue->imsi, imsi);
    if (sim_ue_options(ue)->imeisv[0])
        memcpy(digits, sim_ue_options(ue)->imeisv, 17);
    else
        snprintf(digits, 17, "00100100%.6s01", imsi + strlen(imsi) - 6);
}

struct sim_extras *vue_extras(struct sim_ue *ue)
{
    if (!ue->extras && (ue->extras = calloc(1, sizeof *ue->extras)))
        ue->extras->ue = ue;
    return ue->extras;
}

bool sim_configure_ue(struct sim_ue *ue, const struct sim_ue_options *options, struct error *error)
{
    struct bytes octets = {(const uint8_t *)options, sizeof *options};
    return sim_ue_options_check(options, error) &&
           (intern(&ue->sim->interned, &ue->options, octets) || out_of_memory(error));
}

struct sim_ue *sim_add_ue(struct sim *sim, imsi_t imsi, const struct sim_ue_options *options,
                          struct sim_enb *enb, struct error *error)
{
    char text[IMSI_TEXT];
    if (sim_find_ue(sim, imsi)) {
        error_set(error, ERROR_CONFLICT, "/imsi", "there is a virtual UE %s already",
                  imsi_format(imsi, text));
        return NULL;
    }
    struct sim_ue *ue = pool_take(&sim->ues);
    if (!ue) {
        out_of_memory(error);
        return NULL;
    }
    ue->sim = sim;
    ue->imsi = imsi;
    ue->cell = enb ? pool_handle(enb) : 0;
    ue->test_mode = ue->test_loop = SIM_NO_TEST_MODE;
    ue->t3324 = ue->t3412 = NEVER;
    if (sim_configure_ue(ue, options, error) &&
        (index_put(&sim->ue_by_imsi, imsi, ue) || out_of_memory(error)))
        return ue;
    intern_release(&sim->interned, &ue->options);
    pool_give(&sim->ues, ue);
    return NULL;
}

void vue_stop_using_usim(struct sim_ue *ue)
{
    vue_deregister(ue);
    vue_lift_restrictions(ue);
    vue_reset_attempts(ue);
    ue->seeks_service = ue->has_t3402 = false;
    vue_leave_test_mode(ue);
    vue_end_back_offs(ue);
}

void vue_switch_off(struct sim_ue *ue)
{
    vue_stop_using_usim(ue);
    ue->switched_on = false;
}

void vue_free(struct sim_ue *ue)
{
    struct sim *sim = ue->sim;
    vue_jobs_abort(ue, ABORTED("the UE was removed"));
    vue_switch_off(ue);
    radio_leave(ue);
    vue_forget_identity(ue);
    vue_free_apns(ue);
    vue_sms_free(ue);
    if (ue->extras)
        intern_release(&sim->interned, &ue->extras->forbidden[SIM_FORBIDDEN_PLMN]);
    vue_forget_plmn_lists(ue);
    free(ue->extras);
    intern_release(&sim->interned, &ue->information);
    intern_release(&sim->interned, &ue->options);
    index_remove(&sim->ue_by_imsi, ue->imsi);
    pool_give(&sim->ues, ue);
}

void sim_remove_ue(struct sim_ue *ue)
{
    vue_free(ue);
}

bool sim_preset_guti(struct sim_ue *ue, const struct guti *guti, struct error *error)
{
    if (ue->registered || ue->jobs)
        return refuse_at(error, ERROR_CONFLICT, "/guti", "detach the virtual UE first");
    vue_forget_identity(ue);
    vue_set_guti(ue, guti);
    return true;
}

void sim_preset_sqn(struct sim_ue *ue, uint64_t sqn)
{
    ue->usim.sqn_ms = sqn;
}

struct sim_enb *vue_camp(struct sim_ue *ue)
{
    struct sim_enb *enb = sim_ue_enb(ue);
    if (!enb && (enb = sim_default_enb(ue->sim, NULL)))
        ue->cell = pool_handle(enb);
    return enb;
}

void vue_connected(struct sim_ue *ue, struct sim_connection *connection)
{
    ue->connection = connection;
    if (ue->extras)
        ue->extras->suspended = 0;
    timer_stop(&ue->periodic);
    vue_report_state(ue, 0, "ecm", "idle", "connected");
}

void vue_disconnected(struct sim_ue *ue, struct outcome why)
{
    bool was_shunned = ue->extras && vue_shuns(ue, vue_tai(ue));
    ue->connection = NULL;
    ue->secure = false;
    vue_drop_late(ue);
    if (vue_has_fault(ue, FAULT_IDLE_ENDS_TEST_MODE))
        vue_leave_test_mode(ue);
    ue->idle_since = vue_now(ue);
    vue_forget_challenge(ue);
    vue_clear_auth_failures(ue);
    vue_report_state(ue, 0, "ecm", "connected", "idle");
    vue_jobs_disconnected(ue, why);
    vue_sms_abort(ue);
    if (was_shunned && ue->seeks_service && !vue_shuns(ue, vue_tai(ue)))
        vue_retry_after(ue, NULL, 0); /* in another PLMN of a shared cell */
    vue_start_periodic_timer(ue);
}

bool sim_ue_is_power_saving(const struct sim_ue *ue)
{
    return ue->registered && !ue->connection && !ue->emergency &&
           !vue_has_fault(ue, FAULT_NEVER_SLEEPS) && vue_now(ue) - ue->idle_since >= ue->t3324;
}

enum s1ap_rrc_cause vue_rrc_cause(const struct sim_ue *ue, enum s1ap_rrc_cause usual)
{
    const struct sim_ue_options *options = sim_ue_options(ue);
    if (vue_has_fault(ue, FAULT_WRONG_ESTABLISHMENT_CAUSE))
        return S1AP_RRC_MO_SIGNALLING;
    if (usual != S1AP_RRC_MO_SIGNALLING && usual != S1AP_RRC_MO_DATA)
        return usual;
    if (ue->emergency)
        return S1AP_RRC_EMERGENCY;
    return options->low_priority ? S1AP_RRC_DELAY_TOLERANT_ACCESS : usual;
}

bool vue_check_registered(const struct sim_ue *ue, bool force, struct error *error)
{
    if (!ue->registered)
        return refuse(error, ERROR_CONFLICT, "the virtual UE is not registered: attach it first");
    if (force || ue->connection)
        return true;
    return vue_check_t3346(ue, error) && vue_check_allowed(ue, error) &&
           (!vue_awaits_update(ue) ||
            refuse(error, ERROR_CONFLICT,
                   "the virtual UE's update has failed: wait for its next attempt, or send "
                   "{\"force\": true}"));
}
