/* EPS session management: TS 24.301 clause 6. */
#pragma once

#include "mme/commands.h"
#include "mme/exchange.h"

/* Room for any ESM message that is made here, other than ESM DATA TRANSPORT. */
enum { ESM_MESSAGE_MAX = 1400 };

/* bearer.c */

/* In state BEARER CONTEXT ACTIVE PENDING, with its tunnel. NULL when out of memory. */
struct bearer *bearer_new(struct ue *ue, struct pdn *pdn, uint8_t ebi);

void bearer_enter(struct bearer *bearer, enum bearer_state state);

/* In any state. */
struct bearer *bearer_find(const struct ue *ue, uint8_t ebi);

/* 0 if all are taken. */
uint8_t bearer_free_ebi(const struct ue *ue);

/* Whether deactivating `leader` deactivates `bearer`: it is the same, or its default bearer. */
static inline bool bearer_goes_with(const struct bearer *bearer, const struct bearer *leader)
{
    return bearer == leader || (bearer->pdn == leader->pdn && bearer_is_default(leader));
}

/* Whether the UE has accepted it, and has not been told to deactivate it. */
static inline bool bearer_is_established(const struct bearer *bearer)
{
    return bearer->state == BEARER_ACTIVE || bearer->state == BEARER_MODIFY_PENDING;
}

static inline bool bearer_has_user_plane(const struct bearer *bearer)
{
    return !bearer->pdn->control_plane_only && bearer->state != BEARER_INACTIVE &&
           bearer->state != BEARER_INACTIVE_PENDING;
}

/* Frees it and those linked to it, with no signalling. Their procedures end with `outcome`. */
void bearer_drop(struct bearer *bearer, struct outcome outcome);

/* The same, after releasing their E-RABs. */
void bearer_release(struct bearer *bearer, struct outcome outcome);

void bearers_drop_all(struct ue *ue, struct outcome outcome);
void bearers_drop_gbr(struct ue *ue);

void bearer_lose_radio(struct bearer *bearer);
void bearers_lose_radio(struct ue *ue);

/* A QCI of the operator's own is GBR if it has a guaranteed rate. */
bool qos_is_gbr(const struct eps_qos *qos);

/* As the EPS bearer context status IE has it. */
uint16_t bearer_status(const struct ue *ue);
bool bearers_include_default(const struct ue *ue, uint16_t ebis);
bool ue_has_user_plane(const struct ue *ue);
bool ue_has_emergency(const struct ue *ue);
bool pdn_is_last(const struct ue *ue, const struct pdn *pdn);

/* The default bearer of the first PDN connection, or NULL. */
struct bearer *bearer_first_default(const struct ue *ue);

/* plan.c: what a bearer is to become, worked out and checked before anything changes */

struct bearer_plan {
    struct bearer *bearer; /* activation: the linked one */
    uint8_t ebi, linked_ebi, reference;
    struct eps_qos qos;
    struct s1ap_arp arp;
    struct ambr ambr;
    bool sends_qos, sends_ambr, concerns_enb;
    uint8_t cause; /* ESM; why there is no plan */
    size_t operation_size, filters_size;
    uint8_t operation[TFT_MAX], filters[TFT_STORED_MAX];
};

bool plan_activation(const struct ue *ue, const struct bearer_request *request,
                     struct bearer_plan *plan, struct error *error);
bool plan_modification(const struct ue *ue, const struct bearer_request *request,
                       struct bearer_plan *plan, struct error *error);

/* The identifiers of its filters, as bits. */
uint16_t plan_filter_ids(const struct tft *tft);

/*
 * Checks the plan's operation for `self`, or with NULL for a new bearer, and works out the filters
 * that result.
 */
bool plan_filters(struct bearer_plan *plan, const struct bearer *self,
                  const struct bearer_request *request, struct error *error);

/* In the coding that the profile calls for. */
void plan_code_qos(const struct ue *ue, const struct eps_qos *qos, struct coded_rates *coded);

/* transaction.c: a network-initiated ESM procedure, which the UE and the eNB answer in any order */

struct transaction_kind {
    struct exchange_kind exchange; /* its timer; the rest is TRANSACTION_EXCHANGE */
    enum bearer_state pending;
    enum nas_type accept, reject;
    enum s1ap_message enb_response;

    /* Whether the request goes in an E-RAB message; and sending it so, false if it was lost. */
    bool (*needs_enb)(const struct bearer *bearer);
    bool (*ask_enb)(struct bearer *bearer, const struct nas_tx *nas);

    void (*accepted)(struct bearer *bearer);

    /* The transaction is no longer the bearer's, so this may free the bearer. */
    void (*ended)(struct bearer *bearer, const struct transaction *transaction,
                  struct outcome outcome);
};

#define TRANSACTION_EXCHANGE(its_timer)                                                            \
    {                                                                                              \
        .timer = (its_timer), .retransmissions = 4, .send = transaction_send,                      \
        .give_up = transaction_give_up                                                             \
    }
void transaction_send(struct exchange *exchange);
void transaction_give_up(const struct exchange *exchange, struct outcome outcome);

/* What a transaction is for: a command, or the request of the UE that has this type and PTI. */
struct esm_trigger {
    struct procedure *procedure;
    enum nas_type request;
    uint8_t pti;
    struct bytes octets; /* of the request; a transaction has its own copy */
};

struct transaction {
    const struct transaction_kind *kind;
    struct esm_trigger trigger;
    bool enb_asked, awaits_enb, ue_answered;
    struct bearer_plan *plan; /* modification only */
    uint8_t room[];
};

/* Takes over the trigger's procedure. `plan` is copied, and may be NULL. */
void transaction_start(struct bearer *bearer, const struct transaction_kind *kind,
                       struct esm_trigger trigger, const struct nas_message *request,
                       const struct bearer_plan *plan);

/* Takes a bearer that is in none. */
void transaction_end(struct bearer *bearer, struct outcome outcome);

/* The same, but the bearer is left as it is, for a caller that goes on to remove it. */
void transaction_cancel(struct bearer *bearer, struct outcome outcome);

nas_handler transaction_answered;
void transaction_enb_answered(struct bearer *bearer, enum s1ap_message response,
                              struct outcome outcome);

/* 6.3.4: the eNB is handing the UE over, and the request is to be sent to the next one. */
void transaction_postpone(struct bearer *bearer);

/* After a handover: postpones what the old eNB had not answered. Returns the EBIs being set up. */
uint16_t transactions_to_resend(struct ue *ue);

struct procedure *transaction_procedure(const struct bearer *bearer);

/* The bearer whose transaction answers the request with this PTI and awaits the UE, or NULL. */
struct bearer *transaction_with_pti(const struct ue *ue, uint8_t pti);

/* activation.c, modification.c, deactivation.c */

void default_bearer_start(struct bearer *bearer, struct esm_trigger trigger, struct bytes request);
void default_bearer_accepted(struct bearer *bearer);
void dedicated_bearer_start(struct ue *ue, const struct bearer_plan *plan,
                            struct esm_trigger trigger);
void modification_start(const struct bearer_plan *plan, struct esm_trigger trigger);
void deactivation_start(struct bearer *bearer, struct refusal reason, struct esm_trigger trigger);

/* pdn.c */

/*
 * Makes the PDN connection that the request asks for, and writes ACTIVATE DEFAULT EPS BEARER
 * CONTEXT REQUEST. NULL, with `refusal` set, if it cannot be had.
 */
struct bearer *pdn_open(struct ue *ue, const struct nas_message *request, struct writer *out,
                        struct refusal *refusal);
void pdn_free(struct mme *mme, struct pdn *pdn);

/* connectivity.c, resources.c: what the UE asks for */

nas_handler pdn_connectivity_requested, pdn_information_answered, pdn_disconnect_requested,
    esm_resource_allocation_requested, esm_resource_modification_requested;

/* 6.6.1.2.4: the APN and the options of the response replace those of the request. */
void esm_information_apply(const struct nas_message *response,
                           struct nas_pdn_connectivity_request *request);

/* The ESM INFORMATION REQUEST, outside an attach, that waits under this PTI; or NULL. */
struct exchange *esm_information_with_pti(const struct ue *ue, uint8_t pti);

/* requests.c: what any message of the UE has to pass */

nas_handler esm_status_received;

/* 7.3: the cause with which a request of the UE is to be rejected for its PTI or EBI, or 0. */
uint8_t esm_header_fault(const struct nas_message *request);

/* False, after any answer that is due, if the message is not to be processed. */
bool esm_header_is_good(struct ue *ue, const struct nas_message *message);

/* Whether the very same request is being answered. If so, the answer has been sent again. */
bool esm_request_is_repeated(struct ue *ue, const struct nas_rx *rx);

/* Whether another request of the UE still has this PTI. */
bool esm_pti_is_in_use(const struct ue *ue, uint8_t pti);

static inline struct refusal esm_refusal(uint8_t cause)
{
    return (struct refusal){.cause = esm_cause(cause)};
}

/* Rejects a request, and reports it as a procedure. */
void esm_refuse(struct ue *ue, const struct nas_message *request, struct refusal refusal);
void esm_send_reject(struct ue *ue, enum nas_type request, uint8_t pti, struct refusal refusal);
void esm_send_status(struct ue *ue, const struct nas_message *offender, uint8_t cause);

/* Begins the procedure that answers this request. */
struct esm_trigger esm_trigger_of(struct ue *ue, const struct nas_rx *request);

/* 6.3.5: whether this request is to be rejected for congestion, and if so how. */
bool esm_is_congested(const struct ue *ue, const struct nas_message *request,
                      struct refusal *refusal);

/* user_plane.c: the gateway, and data over NAS (6.6.4) */

struct gateway *user_plane_new(struct mme *mme);
void advertisements_start(struct mme *mme); /* for a new IPv6 session */

/* Has the gateway show the UE's uplink data to the MME, but only while something needs it. */
void user_plane_watch(struct ue *ue);

void downlink_flush(struct ue *ue);
void downlink_discard(struct ue *ue);
bool downlink_is_buffered(const struct ue *ue);
nas_handler esm_data_transport_received;
