#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

struct sim_job *vue_job_new(struct sim_ue *ue, const struct sim_job_kind *kind)
{
    struct sim_job *job = pool_take(&ue->sim->jobs);
    if (job) {
        job->ue = ue;
        job->kind = kind;
        job->rrc_cause = S1AP_RRC_MO_SIGNALLING;
    }
    return job;
}

void vue_job_discard(struct sim_job *job)
{
    struct sim *sim = job->ue->sim;
    list_remove(&job->node);
    timer_stop(&job->timer);
    bytes_free(&job->message);
    intern_release(&sim->interned, &job->pdn);
    pool_give(&sim->jobs, job);
}

static void make_due(struct sim_job *job)
{
    if (job && job->phase == JOB_QUEUED && !list_is_linked(&job->node))
        list_append(&job->ue->sim->due, &job->node);
}

static void insert(struct sim_job **place, struct sim_job *job)
{
    struct sim_job *displaced = *place;
    if (displaced) {
        list_remove(&displaced->node);
        timer_stop(&displaced->timer);
    }
    job->next = displaced;
    *place = job;
    make_due(job->ue->jobs);
}

void vue_job_append(struct sim_job *job)
{
    if (!job)
        return;
    struct sim_job **place = &job->ue->jobs;
    while (*place)
        place = &(*place)->next;
    insert(place, job);
}

void vue_job_prepend(struct sim_job *job)
{
    if (!job)
        return;
    struct sim_job *first = job->ue->jobs;
    insert(first && first->phase != JOB_QUEUED ? &first->next : &job->ue->jobs, job);
}

struct sim_job *vue_job_report(struct sim_job *job)
{
    if (job && !job->procedure)
        job->procedure =
            sim_begin(job->ue->sim, job->kind->type, vue_subject(job->ue, job->ebi), NULL);
    return job;
}

struct sim_job *vue_job_reserve(struct sim_ue *ue, const struct sim_job_kind *kind)
{
    struct sim_job *job = vue_job_report(vue_job_new(ue, kind));
    if (!job || job->procedure)
        return job;
    vue_job_discard(job);
    return NULL;
}

struct procedure *vue_job_submit(struct sim_job *job, struct error *error)
{
    return vue_job_submit_if(true, job, error);
}

struct procedure *vue_job_submit_if(bool complete, struct sim_job *job, struct error *error)
{
    if (!complete || !vue_job_report(job) || !job->procedure) {
        if (job)
            vue_job_discard(job);
        return no_procedure(out_of_memory(error));
    }
    struct procedure *procedure = job->procedure;
    struct sim *sim = job->ue->sim;
    vue_job_append(job);
    sim_settle(sim);
    return procedure;
}

struct sim_job *vue_job_awaiting(const struct sim_ue *ue, enum procedure_type type)
{
    struct sim_job *job = ue->jobs;
    return job && job->phase == JOB_STARTED && job->kind->type == type ? job : NULL;
}

bool vue_has_job(const struct sim_ue *ue, enum procedure_type type)
{
    for (const struct sim_job *job = ue->jobs; job; job = job->next)
        if (job->kind->type == type)
            return true;
    return false;
}

void vue_job_end(struct sim_job *job, struct outcome outcome)
{
    struct sim_ue *ue = job->ue;
    struct sim_job *next = ue->jobs = job->next;
    if (next && next->served && job->kind->type == PROCEDURE_SERVICE_REQUEST &&
        outcome.result != RESULT_SUCCESS)
        next->outcome = outcome;
    vue_enter_main_state(ue);
    procedure_end(&job->procedure, outcome);
    vue_job_discard(job);
    make_due(next);
}

/* Ends a job whose answer will not come. */
static void cut_short(struct sim_job *job, struct outcome why)
{
    if (job->phase == JOB_STARTED && job->kind->give_up)
        job->kind->give_up(job->ue, job);
    vue_job_end(job, job->phase == JOB_LINGERING ? job->outcome : why);
}

void vue_job_fail(struct sim_job *job, struct outcome why)
{
    if (job->phase != JOB_LINGERING && job->kind->failed)
        job->kind->failed(job->ue, job);
    cut_short(job, why);
}

void vue_jobs_abort(struct sim_ue *ue, struct outcome why)
{
    while (ue->jobs)
        cut_short(ue->jobs, why);
}

void vue_jobs_disconnected(struct sim_ue *ue, struct outcome why)
{
    struct sim_job *job = ue->jobs;
    if (!job || job->phase == JOB_QUEUED)
        return;
    if (why.result == RESULT_SUCCESS)
        why = job->if_released.result ? job->if_released : ABORTED("the connection was released");
    vue_job_fail(job, why);
}

static timer_handler expired;

static void start_timer(struct sim_job *job, enum sim_timer timer)
{
    const struct sim_ue *ue = job->ue;
    const struct sim_enb *enb = sim_ue_enb(ue);
    job->timer_id = timer;
    timer_start(&ue->sim->control->wheel, &job->timer,
                sim_timer_value(sim_ue_options(ue), timer, enb && enb->options.nb_iot), expired);
}

void vue_job_send(struct sim_job *job)
{
    job->expiries = 0;
    start_timer(job, job->kind->timer);
    job->kind->send(job->ue, job);
}

void vue_job_suspend(struct sim_ue *ue)
{
    if (ue->jobs && ue->jobs->phase == JOB_STARTED)
        timer_stop(&ue->jobs->timer);
}

void vue_job_resume(struct sim_ue *ue)
{
    struct sim_job *job = ue->jobs;
    if (job && job->phase == JOB_STARTED && !timer_is_running(&job->timer))
        start_timer(job, job->timer_id);
}

void vue_job_linger(struct sim_job *job, struct outcome outcome, enum sim_timer timer)
{
    if (!job->ue->connection) {
        vue_job_end(job, outcome);
        return;
    }
    job->phase = JOB_LINGERING;
    job->outcome = outcome;
    start_timer(job, timer);
    vue_enter_main_state(job->ue);
}

static const char *const gave_up[] = {
#define X(id, name, seconds)                                                                       \
    "the network did not answer, and the UE gave up at its " #id "; the UE's option timers." name  \
    " makes it wait longer",
    SIM_TIMERS(X)
#undef X
};

static void handle_expiry(struct sim_ue *ue, struct sim_job *job)
{
    const struct sim_job_kind *kind = job->kind;
    bool once_more = kind->needs == NEEDS_SERVICE && job->pti &&
                     vue_has_fault(ue, FAULT_REPEATS_ESM_REQUEST_TOO_OFTEN);
    bool last = ++job->expiries > kind->retransmissions + once_more || job->phase != JOB_STARTED;
    control_timer(ue->sim->control, vue_subject(ue, job->ebi), sim_timer_name(job->timer_id),
                  job->phase == JOB_STARTED ? job->expiries : 1, last);
    if (job->phase == JOB_QUEUED) {
        vue_job_fail(job, TIMED_OUT("the eNB is not set up with an MME"));
    } else if (job->phase == JOB_LINGERING) {
        radio_leave(ue);
    } else if (kind->expired) {
        kind->expired(ue, job);
    } else if (!last) {
        procedure_retransmitted(job->procedure);
        start_timer(job, kind->timer);
        kind->send(ue, job);
    } else {
        vue_job_fail(job, TIMED_OUT(gave_up[job->timer_id]));
        if (kind->releases)
            radio_leave(ue);
    }
}

static void expired(void *control UNUSED, struct timer *timer)
{
    struct sim_job *job = CONTAINER_OF(timer, struct sim_job, timer);
    struct sim *sim = job->ue->sim;
    handle_expiry(job->ue, job);
    sim_settle(sim);
}

void vue_cell_ready(struct sim_enb *enb)
{
    LIST_EACH(struct sim_job, job, &enb->waiting, node) {
        list_remove(&job->node);
        timer_stop(&job->timer);
        make_due(job);
    }
}

void vue_cell_failed(struct sim_enb *enb, struct outcome why)
{
    while (!list_is_empty(&enb->waiting))
        vue_job_fail(CONTAINER_OF(enb->waiting.next, struct sim_job, node), why);
}

/* False if the job has to wait, or has ended. */
static bool open_connection(struct sim_ue *ue, struct sim_job *job)
{
    struct sim_enb *enb = vue_camp(ue);
    if (enb && !venb_is_ready_for(enb, ue)) {
        list_append(&enb->waiting, &job->node);
        start_timer(job, SIM_CELL);
        return false;
    }
    struct outcome outcome = enb ? radio_connect(ue, vue_rrc_cause(ue, job->rrc_cause)) : NO_MEMORY;
    if (outcome.result != RESULT_SUCCESS) {
        vue_job_fail(job, outcome);
        return false;
    }
    if (job->procedure)
        job->procedure->enb = enb->options.id;
    return job->from_idle = true;
}

static void get_service(struct sim_ue *ue, struct sim_job *job)
{
    struct sim_job *service = job->served ? NULL : vue_service_job(ue, job->rrc_cause);
    if (!service) {
        vue_job_end(job, ABORTED("the UE did not get a connection"));
        return;
    }
    job->served = true;
    vue_job_prepend(vue_job_report(service));
}

void vue_job_start(struct sim_job *job)
{
    struct sim_ue *ue = job->ue;
    const struct sim_job_kind *kind = job->kind;
    list_remove(&job->node);
    if (job->served && job->outcome.result) {
        vue_job_end(job, job->outcome);
        return;
    }
    if (kind->needs != NEEDS_CELL && !ue->registered) {
        vue_job_end(job, ABORTED("the UE is no longer registered"));
        return;
    }
    if (kind->prepare && !kind->prepare(ue, job))
        return;
    if (!ue->connection && kind->needs == NEEDS_SERVICE) {
        get_service(ue, job);
    } else if (ue->connection || open_connection(ue, job)) {
        job->phase = JOB_STARTED;
        vue_job_send(job);
    }
}
