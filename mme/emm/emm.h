/* EPS mobility management: TS 24.301 clause 5. */
#pragma once

#include "mme/exchange.h"

/*
 * A step of an EMM procedure. It returns true if the next one is to follow at once. Otherwise it
 * has ended the procedure, or has started something that will call emm_continue. The octets that
 * `request` points into are freed when the procedure ends.
 */
typedef bool emm_step(struct ue *ue, const struct nas_message *request);

struct emm_kind {
    enum procedure_type type;
    emm_step *const *steps;      /* ends with NULL, where the procedure has succeeded */
    void (*undo)(struct ue *ue); /* optional: when it ends in any other way */
};

/* The attach, update, service request, detach or re-authentication that a UE is in. */
struct emm_procedure {
    const struct emm_kind *kind;
    struct procedure *report;
    struct bytes request; /* plain; absent if the network started it */
    uint8_t step;         /* the next */
    uint8_t ksi;          /* the one that the UE named */
    bool verified;        /* the request passed the integrity check */
    bool by_imsi;         /* the UE has said its IMSI, rather than a GUTI */
    bool emergency;
    bool has_imeisv; /* the UE has said it in this procedure */
    bool awaits_enb;
    bool accepted; /* the UE has been told so */
    bool cs_paged; /* it answers a CS page whose command wants the fallback */
    const enum s1ap_cs_fallback *cs_fallback; /* what the eNB has yet to be told, or NULL */
    struct attach_policy policy;
    struct bytes esm_information; /* the plain ESM INFORMATION RESPONSE */

    /* Authentication, and the context that security mode control then takes into use. */
    uint8_t rand[RAND_SIZE];
    struct res xres;
    uint8_t synch_failures;
    struct outcome failure; /* that made us ask for the IMSI */
    bool challenged, authenticated;
    bool tried_again;                  /* see identification_before_second_try */
    void (*second_try)(struct ue *ue); /* while that waits for the IMSI */
    uint8_t auts[AUTS_SIZE];           /* for the second try, after a synch failure */
    struct nas_security offered;
    uint8_t old_kasme[KASME_SIZE]; /* until the eNB has a KeNB from the new one */
};

/* procedure.c */

/* For a request of the UE, with the collision rules of its clause. */
void emm_start(struct ue *ue, const struct emm_kind *kind, const struct nas_rx *rx);

/* For a command. Takes over `report`. */
void emm_start_own(struct ue *ue, const struct emm_kind *kind, struct procedure *report);

void emm_continue(struct ue *ue);

/* Continues it if a step has set `awaits_enb`. */
void emm_enb_answered(struct ue *ue);

/* Takes a UE that is in none. */
void emm_end(struct ue *ue, struct outcome outcome);

/* The same, and then the connection is released. */
void emm_fail(struct ue *ue, struct outcome outcome);

/* For a step: rejects the request, enclosing `esm` unless that is absent. Returns false. */
bool emm_reject(struct ue *ue, const struct nas_message *request, struct refusal refusal,
                struct bytes esm);

static inline bool emm_reject_with(struct ue *ue, const struct nas_message *request, uint8_t cause)
{
    return emm_reject(ue, request, (struct refusal){.cause = emm_cause(cause)}, (struct bytes){0});
}

/* Rejects a request that no procedure has been started for; or with `carried`, the one inside. */
void emm_refuse(struct ue *ue, const struct nas_rx *rx, struct refusal refusal, bool carried);

void emm_replace_request(struct ue *ue, struct bytes plain);

/* admission.c: steps that several procedures share */

emm_step emm_check_tracking_area, emm_check_congestion, emm_check_subscription,
    emm_check_registered;
emm_step emm_synchronise_bearers;

/* The procedure is an emergency attach, or the UE has an emergency PDN connection. */
bool emm_is_emergency(const struct ue *ue);

/* The EPS bearer context status for an accept, in `storage`; NULL if neither side has a bearer. */
const uint16_t *emm_bearer_status_for(const struct ue *ue, const struct nas_message *request,
                                      uint16_t *storage);

/* equipment.c: `barred_imeis`. The first step asks for the IMEISV, if that is needed. */

emm_step equipment_identify, equipment_check;

/* registration.c: what ATTACH ACCEPT and TRACKING AREA UPDATE ACCEPT have in common */

emm_step registration_learn_capabilities;

/* Decides on CIoT. False, having rejected the request, if the UE cannot be served. */
emm_step registration_choose_optimisations;

/* The subscriber's policy over the configuration's, and a pending `state` command's over both. */
struct attach_policy registration_policy(const struct ue *ue);

/* Holds the values of the optional IEs, and a pointer to each that is to be sent. */
struct grants {
    const struct lai *lai;
    const struct nas_identity *ms_identity;
    const struct nas_network_features *features;
    const struct nas_edrx *edrx;
    const uint8_t *cause, *additional_update_result, *t3402, *t3324, *t3412_extended;
    const uint8_t *sms_services_status, *nb_s1_drx;
    const struct nas_plmn_list *equivalent_plmns;
    struct bytes emergency_numbers;
    uint8_t t3412;
    struct {
        struct nas_plmn_list equivalent_plmns;
        struct lai lai;
        struct nas_identity tmsi;
        struct nas_network_features features;
        uint8_t t3402, t3324, t3412_extended;
    } values;
};

#define GRANTED_IES(grants)                                                                        \
    .lai = (grants).lai, .ms_identity = (grants).ms_identity,                                      \
    .network_features = (grants).features, .edrx = (grants).edrx, .cause = (grants).cause,         \
    .additional_update_result = (grants).additional_update_result, .t3402 = (grants).t3402,        \
    .t3324 = (grants).t3324, .t3412_extended = (grants).t3412_extended,                            \
    .equivalent_plmns = (grants).equivalent_plmns,                                                 \
    .emergency_numbers = (grants).emergency_numbers,                                               \
    .sms_services_status = (grants).sms_services_status, .nb_s1_drx = (grants).nb_s1_drx

/* Registers the UE where it is, and notes in its context what it is granted. */
void registration_grant(struct ue *ue, const struct nas_message *request, struct grants *grants);

bool emm_asks_for_low_priority(const struct nas_message *request);

/* The common procedures */

emm_step identification_run_if_needed;
void identification_start(struct ue *ue);
void identification_ask_for_imeisv(struct ue *ue);

/* Keeps an identity that is an IMEISV, and is false for any other. */
bool identification_take_imeisv(struct ue *ue, const struct nas_identity *identity);

/*
 * With security.second_try, and once in a procedure: ends the exchange that the UE has refused,
 * asks for the IMSI, and then calls `second_try`. Otherwise false, with nothing done.
 */
bool identification_before_second_try(struct ue *ue, struct exchange *refused,
                                      void (*second_try)(struct ue *ue));
nas_handler identification_answered;

/* Skipped where the request's MAC is proof enough. */
emm_step authentication_run_if_needed;

/* After a failure: the UE has named the IMSI that we had assumed, or another. */
void authentication_identity_checked(struct ue *ue, bool same);
void authentication_reject(struct ue *ue, struct outcome outcome);
nas_handler authentication_answered, authentication_failed;

/* Both are skipped where there is no new context, and the second where the eNB has no keys. */
emm_step security_mode_run_if_needed, security_mode_rekey_enb;

/* The context of a SECURITY MODE COMMAND that waits for its answer, or NULL. */
struct nas_security *security_mode_offered(const struct ue *ue);
nas_handler security_mode_completed, security_mode_rejected;

void guti_reallocation_abort(struct ue *ue);
nas_handler guti_reallocation_completed;

void emm_information_send(struct ue *ue);

/* The specific procedures */

/* The eNB has set up or refused the default bearer. False if the UE is in no attach that needs it.
 */
bool attach_enb_answered(struct ue *ue, struct outcome outcome);

nas_handler attach_requested, attach_completed, attach_esm_information_answered;
nas_handler tau_requested, tau_completed;
nas_handler service_requested;
nas_handler detach_requested, detach_accepted;

/* Takes over `procedure`. */
void detach_start(struct ue *ue, enum nas_network_detach_type type, const uint8_t *cause,
                  struct procedure *procedure);

/* 5.5.2.3.5 c to f: whether a detach by the network keeps this request from being processed. */
bool detach_overrules(struct ue *ue, enum nas_type request);

/* cs_fallback.c */

/* Steps of a service request: before the checks, after them, and once the eNB has the context. */
emm_step cs_fallback_take_answer, cs_fallback_admit, cs_fallback_indicate;

/* Ends a CS page that this request answers. Returns whether its command wants the fallback. */
bool cs_page_answered(struct ue *ue, const struct nas_rx *rx);

/* Adds the indicator that a service request waits to give, if there is one. */
void cs_fallback_describe(struct ue *ue, struct s1ap_initial_context_setup_request *request,
                          struct s1ap_lai *storage);

/* reachability.c */

/* For an idle UE: starts the timer that its state calls for, unless one is running. */
void reachability_watch(struct ue *ue);
void reachability_reset(struct ue *ue);

/* Deletes the contexts of detached UEs while there are too many. False if there still are. */
bool reachability_purge_detached(struct mme *mme);
