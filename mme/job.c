#include "mme/job.h"

#include <stdlib.h>

#include "mme/exchange.h"

enum { JOBS_MAX = 64 };

struct procedure *mme_command_begin(struct mme *mme, enum procedure_type type,
                                    struct subject subject, struct error *error)
{
    struct procedure *procedure =
        procedure_begin(mme->control, SIDE_MME, type, subject.imsi, subject.enb);
    if (!procedure)
        out_of_memory(error);
    else
        procedure->requested = true;
    return procedure;
}

bool ue_check_registered(const struct ue *ue, struct error *error)
{
    return (ue->registered && !ue->detaching) ||
           refuse(error, ERROR_CONFLICT, "the UE is %s: wait until it is registered",
                  emm_state_name(ue->emm_state));
}

bool ue_is_free(const struct ue *ue)
{
    return ue->connection->signalling.secure && !ue->emm && !ue->handover && !ue->path_switch &&
           ue->connection->state != CONNECTION_SETTING_UP;
}

static bool can_take(const struct ue *ue, const struct job_kind *kind, struct error *error)
{
    size_t queued = 0;
    for (const struct job *job = ue->jobs; job; job = job->next)
        queued++;
    if (queued == JOBS_MAX)
        return refuse(error, ERROR_CONFLICT, "%d commands are waiting for this UE", JOBS_MAX);
    if (kind->urgent && ue_is_connected(ue))
        return true;
    if (!ue_check_registered(ue, error))
        return false;
    if (ue->reachability != REACHABLE && !kind->waits_for_unreachable && !kind->pages_unreachable)
        return refuse_about(error, ERROR_CONFLICT, "not-paged",
                            "the UE is %s, so it is not paged: wait until it connects",
                            ue->reachability == POWER_SAVING ? "in power saving mode"
                                                             : "unreachable");
    return true;
}

static void enqueue(struct ue *ue, struct job *job)
{
    struct job **link = &ue->jobs;
    while (*link && (!job->kind->urgent || (*link)->kind->urgent))
        link = &(*link)->next;
    job->next = *link;
    *link = job;
    ue_touch(ue);
}

struct procedure *job_submit(struct ue *ue, const struct job_kind *kind, struct bytes arguments,
                             struct bytes octets, struct error *error)
{
    if (!can_take(ue, kind, error) || (kind->check && !kind->check(ue, arguments.data, error)))
        return NULL;
    struct job *job = malloc(sizeof *job + arguments.size + octets.size);
    struct procedure *procedure =
        job ? mme_command_begin(ue->mme, kind->type, ue_subject(ue), error) : NULL;
    if (!procedure) {
        free(job);
        out_of_memory(error);
        return NULL;
    }
    *job = (struct job){.kind = kind, .procedure = procedure};
    struct writer copy = writer_on(job->arguments, arguments.size + octets.size);
    write_bytes(&copy, arguments);
    write_bytes(&copy, octets);
    job->octets = (struct bytes){job->arguments + arguments.size, octets.size};
    enqueue(ue, job);
    mme_settle(ue->mme);
    return procedure;
}

static bool may_start(const struct ue *ue, const struct job_kind *kind)
{
    if (!ue_is_connected(ue) || exchange_find(ue, kind->exchange) ||
        (kind->must_wait && kind->must_wait(ue)))
        return false;
    return kind->urgent || ue_is_free(ue);
}

void jobs_run(struct ue *ue)
{
    for (struct job *job; (job = ue->jobs) && may_start(ue, job->kind);) {
        struct error error;
        ue->jobs = job->next;
        ue->fruitless_pagings = 0;
        job->procedure->enb = ue->connection->enb->id;
        if (!job->kind->urgent)
            ue_follow_on(ue, FOLLOW_ON_KEEP);
        if (!job->kind->check || job->kind->check(ue, job->arguments, &error)) {
            job->kind->start(ue, job);
        } else {
            ue_notice(ue, LEVEL_INFO, "command-overtaken", "%s", error.text);
            procedure_end(&job->procedure, ABORTED("the UE's state changed while it waited"));
        }
        free(job);
        ue_touch(ue);
    }
}

static void end_all(struct ue *ue, struct outcome outcome, bool unreachable)
{
    struct job *jobs = ue->jobs;
    ue->jobs = NULL;
    for (struct job *job; (job = jobs);) {
        jobs = job->next;
        if (unreachable && job->kind->unreachable)
            job->kind->unreachable(ue, job);
        procedure_end(&job->procedure, outcome);
        free(job);
    }
}

void jobs_abort(struct ue *ue, struct outcome outcome)
{
    end_all(ue, outcome, false);
}

void jobs_unreachable(struct ue *ue, struct outcome outcome)
{
    end_all(ue, outcome, true);
}
