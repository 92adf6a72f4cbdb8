/* A command that waits until its UE is connected and free: the one place that queues them. */
#pragma once

#include "mme/ue.h"

struct exchange_kind;
struct job;

struct job_kind {
    enum procedure_type type;
    bool waits_for_unreachable; /* may wait for a UE that cannot be paged */
    bool pages_unreachable;     /* pages even such a UE */
    bool urgent;                /* needs a connection and nothing else */

    /* Optional. Asked when the job is submitted, and again when its turn has come. */
    bool (*check)(const struct ue *ue, const void *arguments, struct error *error);

    /* Optional: it waits while the UE has an exchange of this kind, or the function says so. */
    const struct exchange_kind *exchange;
    bool (*must_wait)(const struct ue *ue);

    /* Takes over the job's procedure. The job lives until it returns. */
    void (*start)(struct ue *ue, const struct job *job);

    /* Optional: paging has failed. */
    void (*unreachable)(struct ue *ue, const struct job *job);
};

struct job {
    struct job *next;
    const struct job_kind *kind;
    struct procedure *procedure;
    struct bytes octets; /* a copy of the part of the arguments that has no fixed size */
    _Alignas(max_align_t) uint8_t arguments[];
};

struct procedure *job_submit(struct ue *ue, const struct job_kind *kind, struct bytes arguments,
                             struct bytes octets, struct error *error);

#define ARGUMENTS(pointer) ((struct bytes){(const uint8_t *)(pointer), sizeof *(pointer)})
#define NOTHING ((struct bytes){0})

/* False, with the reason, unless it is registered and is not being detached. */
bool ue_check_registered(const struct ue *ue, struct error *error);

/* For a UE that is connected: whether the network may begin a procedure now. */
bool ue_is_free(const struct ue *ue);

/* Starts those whose turn has come, in order. */
void jobs_run(struct ue *ue);

void jobs_abort(struct ue *ue, struct outcome outcome);
void jobs_unreachable(struct ue *ue, struct outcome outcome);

/* For a command that needs no queue: begins its procedure, as one that was requested. */
struct procedure *mme_command_begin(struct mme *mme, enum procedure_type type,
                                    struct subject subject, struct error *error);
