/* A request to a UE's eNB outside any bearer: the one place that sends it and awaits its end. */
#pragma once

#include "mme/commands.h"
#include "mme/exchange.h"
#include "mme/job.h"

struct enb_request {
    usec patience; /* for a failure, where there is no other answer; 0 for the usual time */
    union {
        struct context_request context;
        enum s1ap_event_type event;
        struct trace trace;
        enum s1ap_cs_fallback cs_fallback;
    };
};

struct enb_request_kind {
    struct job_kind job;           /* ENB_REQUEST_JOB */
    struct exchange_kind exchange; /* ENB_REQUEST_ANSWERED or ENB_REQUEST_UNANSWERED */
    enum s1ap_message request, response;
    void (*send)(struct ue *ue, const struct enb_request *request);

    /* Optional: notes what has succeeded, so that later eNBs are told too. */
    void (*keep)(struct ue_settings *settings, const struct enb_request *request);
};

#define ENB_REQUEST_JOB(procedure, its_check)                                                      \
    {                                                                                              \
        .type = (procedure), .check = (its_check), .must_wait = enb_request_is_pending,            \
        .start = enb_request_start_job                                                             \
    }
#define ENB_REQUEST_ANSWERED .timer = TIMER_S1_GUARD, .send = enb_request_send
#define ENB_REQUEST_UNANSWERED ENB_REQUEST_ANSWERED, .passes_in_silence = enb_request_silent
bool enb_request_is_pending(const struct ue *ue);
void enb_request_start_job(struct ue *ue, const struct job *job);
void enb_request_send(struct exchange *exchange);
bool enb_request_silent(struct exchange *exchange);

struct procedure *enb_request_submit(struct ue *ue, const struct enb_request_kind *kind,
                                     const struct enb_request *request, struct error *error);

/* Sends it at once. `procedure` may be NULL. */
void enb_request_start(struct ue *ue, const struct enb_request_kind *kind,
                       const struct enb_request *request, struct procedure *procedure);

/* Each is false if no request waits for that message. `detail` is for the outcome, or NULL. */
bool enb_request_answered(struct ue *ue, enum s1ap_message response, const char *detail);
bool enb_request_failed(struct ue *ue, enum s1ap_message failure, struct s1ap_cause cause);

/* An eNB that does not have a procedure says so by ERROR INDICATION. */
void enb_request_not_understood(struct ue *ue, const struct s1ap_error_indication *error);

/* At the end of a handover: what the old eNB had not finished is to be asked of the new one. */
void enb_requests_follow_handover(struct ue *ue);

/* For a job's `check`: only a UE with a user plane has a context in its eNB. */
bool enb_request_needs_context(const struct ue *ue, const void *request, struct error *error);
