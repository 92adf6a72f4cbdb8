/* A signalling procedure and its result. The code that runs it ends it; anyone may watch it. */
#pragma once

#include "control/event.h"
#include "lib/base/index.h"
#include "lib/base/list.h"
#include "lib/base/pool.h"

#define PROCEDURE_TYPES(X)                                                                         \
    X(S1_SETUP, "s1-setup")                                                                        \
    X(ENB_CONFIGURATION_UPDATE, "enb-configuration-update")                                        \
    X(CONFIGURATION_TRANSFER, "configuration-transfer")                                            \
    X(RESET, "reset")                                                                              \
    X(OVERLOAD, "overload")                                                                        \
    X(S1AP, "s1ap")                                                                                \
    X(WRITE_REPLACE_WARNING, "write-replace-warning")                                              \
    X(KILL_WARNING, "kill-warning")                                                                \
    X(PWS_RESTART, "pws-restart")                                                                  \
    X(PWS_FAILURE, "pws-failure")                                                                  \
    X(ATTACH, "attach")                                                                            \
    X(DETACH, "detach")                                                                            \
    X(TAU, "tau")                                                                                  \
    X(SERVICE_REQUEST, "service-request")                                                          \
    X(PAGE, "page")                                                                                \
    X(RELEASE, "release")                                                                          \
    X(AUTHENTICATE, "authenticate")                                                                \
    X(IDENTIFY, "identify")                                                                        \
    X(REALLOCATE_GUTI, "reallocate-guti")                                                          \
    X(EMM_INFORMATION, "emm-information")                                                          \
    X(HANDOVER, "handover")                                                                        \
    X(MODIFY_CONTEXT, "modify-context")                                                            \
    X(RESTRICT, "restrict")                                                                        \
    X(LOCATION, "location")                                                                        \
    X(TRACE_START, "trace-start")                                                                  \
    X(TRACE_STOP, "trace-stop")                                                                    \
    X(CAPABILITY_MATCH, "capability-match")                                                        \
    X(SUSPEND, "suspend")                                                                          \
    X(RESUME, "resume")                                                                            \
    X(CS_PAGE, "cs-page")                                                                          \
    X(CS_FALLBACK, "cs-fallback")                                                                  \
    X(PDN_CONNECT, "pdn-connectivity")                                                             \
    X(PDN_DISCONNECT, "pdn-disconnect")                                                            \
    X(ACTIVATE_BEARER, "activate-dedicated-bearer")                                                \
    X(MODIFY_BEARER, "modify-bearer")                                                              \
    X(DEACTIVATE_BEARER, "deactivate-bearer")                                                      \
    X(ALLOCATE_RESOURCES, "bearer-resource-allocation")                                            \
    X(MODIFY_RESOURCES, "bearer-resource-modification")                                            \
    X(RELEASE_E_RAB, "e-rab-release")                                                              \
    X(MODIFY_E_RAB, "e-rab-modification")                                                          \
    X(MT_SMS, "mt-sms")                                                                            \
    X(MO_SMS, "mo-sms")                                                                            \
    X(SMS_MEMORY_AVAILABLE, "sms-memory-available")                                                \
    X(ACTIVATE_TEST_MODE, "activate-test-mode")                                                    \
    X(DEACTIVATE_TEST_MODE, "deactivate-test-mode")                                                \
    X(CLOSE_TEST_LOOP, "close-test-loop")                                                          \
    X(OPEN_TEST_LOOP, "open-test-loop")                                                            \
    X(STATE, "state")                                                                              \
    X(POSTAMBLE, "postamble")                                                                      \
    X(NAS, "nas")                                                                                  \
    X(PING, "ping")                                                                                \
    X(DATA, "data")

enum procedure_type {
#define X(id, name) PROCEDURE_##id,
    PROCEDURE_TYPES(X)
#undef X
        PROCEDURE_TYPE_COUNT
};

enum result {
    RESULT_PENDING,
    RESULT_SUCCESS,
    RESULT_REJECTED,
    RESULT_TIMEOUT,
    RESULT_ABORTED,
    RESULT_COUNT
};

struct outcome {
    enum result result;
    struct cause cause;
    const char *detail; /* a constant that says what the cause does not; may be NULL */
};

#define SUCCEEDED ((struct outcome){.result = RESULT_SUCCESS})
#define REJECTED(why) ((struct outcome){.result = RESULT_REJECTED, .cause = (why)})
#define TIMED_OUT(text) ((struct outcome){.result = RESULT_TIMEOUT, .detail = (text)})
#define ABORTED(text) ((struct outcome){.result = RESULT_ABORTED, .detail = (text)})

/* The result of a ping, or of sending data to the UE. */
struct traffic_report {
    uint32_t sent, received;
    usec rtt_min, rtt_max, rtt_sum;
    uint8_t uplink_ebi; /* the bearer of the last reply */
    bool looped;        /* the replies are our own packets, from a closed test loop */
};

/* The result of writing or killing a warning, eNB by eNB. */
struct warning_report {
    uint32_t warning;
    uint16_t message_id, serial_number;
    size_t count;
    struct enb_result {
        uint32_t enb;
        enum result result;
        struct bytes answer; /* owned: the S1AP PDU, if it was kept */
    } enbs[];                /* by id */
};

struct procedure {
    struct list node; /* first with the pending ones, then in the history */
    struct control *control;
    uint64_t id;
    imsi_t imsi;
    uint32_t enb;
    uint8_t type; /* enum procedure_type */
    uint8_t side; /* enum side */
    uint8_t ebi;
    bool requested; /* by the API, so that others' procedures do not push it out of the history */
    uint32_t retransmissions;
    usec started, ended;
    struct outcome outcome;

    /* Owned by the procedure, and absent for most types. */
    struct bytes answer; /* a plain NAS message; an S1AP one, or data, for those two types */
    struct traffic_report *traffic;
    struct warning_report *warning;

    struct list watchers; /* of struct procedure_watcher; empty once it has ended */
};

struct procedure_watcher;

/* Must not start or end signalling: note the outcome, and act later. */
typedef void procedure_handler(struct procedure_watcher *watcher,
                               const struct procedure *procedure);

/* Lives in the memory of whoever watches. A zeroed one watches nothing. */
struct procedure_watcher {
    struct list node;
    procedure_handler *ended;
};

/* The history keeps this many ended procedures that were requested, and as many others. */
enum { PROCEDURE_HISTORY = 8192 };

struct procedures {
    struct pool pool;
    struct index by_id;
    uint64_t last_id;
    struct list pending, history[2];
    uint32_t pending_count, history_count[2];
};

void procedures_init(struct procedures *procedures);
void procedures_destroy(struct procedures *procedures);

/* Forgets those that have ended. Ids go on. */
void procedures_forget(struct procedures *procedures);

/* NULL when out of memory. The three functions after it take NULL, so signalling can go on. */
struct procedure *procedure_begin(struct control *control, enum side side, enum procedure_type type,
                                  imsi_t imsi, uint32_t enb);

/*
 * Ends `*procedure` and sets it to NULL, so that it ends once. It stays readable until the history
 * drops it, which only a later procedure_begin does.
 */
void procedure_end(struct procedure **procedure, struct outcome outcome);

void procedure_keep_answer(struct procedure *procedure, struct bytes answer);
void procedure_retransmitted(struct procedure *procedure);

/*
 * Calls `ended` once, when the procedure ends, or at once if it has ended already. A procedure can
 * have any number of watchers. A watcher watches one procedure at a time: the last that it was
 * given.
 */
void procedure_watch(struct procedure *procedure, struct procedure_watcher *watcher,
                     procedure_handler *ended);

/* Safe at any time, even when the procedure is gone. Call it before the watcher is freed. */
static inline void procedure_unwatch(struct procedure_watcher *watcher)
{
    list_remove(&watcher->node);
}

static inline bool procedure_is_awaited(const struct procedure_watcher *watcher)
{
    return list_is_linked(&watcher->node);
}

struct procedure *procedure_find(const struct control *control, uint64_t id);

const char *procedure_type_name(enum procedure_type type);
const char *result_name(enum result result);
