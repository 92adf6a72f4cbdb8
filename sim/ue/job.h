/*
 * A job is a procedure that a UE starts. Jobs run one at a time, in order. Connecting, waiting,
 * retransmitting and giving up are written here once; each kind of job fills in a table.
 */
#pragma once

#include "sim/internal.h"

struct sim_job;

enum sim_need {
    NEEDS_CELL,            /* an idle UE opens a connection with the job's first message */
    NEEDS_REGISTERED_CELL, /* the same, for a UE that is registered */
    NEEDS_SERVICE,         /* an idle UE first runs a service request */
};

struct sim_job_kind {
    enum procedure_type type;
    enum sim_need needs;
    enum sim_timer timer;
    uint8_t retransmissions;
    bool releases; /* the last expiry also releases the connection, locally */

    /* Optional: called before it starts. False if it ended the job, or queued another ahead. */
    bool (*prepare)(struct sim_ue *ue, struct sim_job *job);

    /* Sends the request, with the timer already running. It may end the job. */
    void (*send)(struct sim_ue *ue, struct sim_job *job);

    /* Optional: handles an expiry, in place of retransmitting or giving up. */
    void (*expired)(struct sim_ue *ue, struct sim_job *job);

    /* Optional: called before a job that was sent ends without an answer. */
    void (*give_up)(struct sim_ue *ue, struct sim_job *job);

    /* Optional: called before it ends for want of a connection or an answer; not for an abort. */
    void (*failed)(struct sim_ue *ue, struct sim_job *job);
};

enum sim_job_phase { JOB_QUEUED, JOB_STARTED, JOB_LINGERING };

struct sim_job {
    struct sim_job *next;
    struct list node; /* among those that are due, or that wait for an eNB */
    struct sim_ue *ue;
    const struct sim_job_kind *kind;
    struct procedure *procedure; /* may be NULL */
    struct timer timer;
    struct bytes message;       /* owned: the plain request, or user data */
    struct interned *pdn;       /* the options of a further PDN connection */
    struct outcome outcome;     /* set if it is known before the job ends */
    struct outcome if_released; /* if set, the outcome after an orderly release */
    uint8_t phase;              /* enum sim_job_phase */
    uint8_t timer_id;           /* enum sim_timer */
    uint8_t expiries;
    uint8_t rrc_cause; /* enum s1ap_rrc_cause */
    uint8_t pti, ebi;
    bool from_idle, served; /* served: a service request or a TAU was run for it */
    bool releases_bearer;   /* it asks for the deletion of all the bearer's filters */
    bool carries_sms;       /* the message of this service request is a CP-DATA */
    union {
        struct {
            uint8_t type;
            bool switch_off;
            bool remove_usim;       /* it says "switch off", and stays on */
            bool even_unregistered; /* the network may still regard it as attached */
        } detach;
        struct sim_service_request service;
        struct sim_tau_request tau;
        struct {
            struct sim_traffic_request request; /* its data is the job's message */
            usec sent_at;
            uint16_t identifier, sequence;
            bool looped;  /* it comes from a closed test loop */
            bool carried; /* it went inside the service request */
        } traffic;
        struct {
            uint32_t done;     /* the octets of its TPDUs that have been sent */
            uint8_t reference; /* of an RP-SMMA */
            bool carried;      /* its first CP-DATA went inside the service request */
        } sms;
        int header;
    };
};

/* A job that is in no queue yet, with no procedure. NULL when out of memory. */
struct sim_job *vue_job_new(struct sim_ue *ue, const struct sim_job_kind *kind);
void vue_job_discard(struct sim_job *job);

/* The same, with a procedure, so that a later vue_job_submit cannot fail. */
struct sim_job *vue_job_reserve(struct sim_ue *ue, const struct sim_job_kind *kind);

/* These three accept NULL. Commands use the first, which adds a procedure and calls sim_settle. */
struct procedure *vue_job_submit(struct sim_job *job, struct error *error);
void vue_job_append(struct sim_job *job);

/* Goes ahead of the jobs that have not started. */
void vue_job_prepend(struct sim_job *job);

/* As vue_job_submit, but discards the job unless `complete`, as after a failed allocation. */
struct procedure *vue_job_submit_if(bool complete, struct sim_job *job, struct error *error);

/* Gives a procedure to a job that the UE starts without a command. Returns the job. */
struct sim_job *vue_job_report(struct sim_job *job);

/* For sim_settle. */
void vue_job_start(struct sim_job *job);

/* Sends again, with the count of expiries starting over. */
void vue_job_send(struct sim_job *job);

/* Stop and restart the timer of the job that waits for an answer, if there is one. */
void vue_job_suspend(struct sim_ue *ue);
void vue_job_resume(struct sim_ue *ue);

/* The job that waits for an answer, if it is of this type; else NULL. */
struct sim_job *vue_job_awaiting(const struct sim_ue *ue, enum procedure_type type);
bool vue_has_job(const struct sim_ue *ue, enum procedure_type type);

/* Frees the job, and makes the next one due. */
void vue_job_end(struct sim_job *job, struct outcome outcome);

/* Ends it when the connection is released or gets a user plane. On expiry, releases locally. */
void vue_job_linger(struct sim_job *job, struct outcome outcome, enum sim_timer timer);

/* Ends the UE's first job, which gets no connection or no answer. */
void vue_job_fail(struct sim_job *job, struct outcome why);

void vue_jobs_abort(struct sim_ue *ue, struct outcome why);

/* The connection has gone; `why` is as for radio_release. */
void vue_jobs_disconnected(struct sim_ue *ue, struct outcome why);
