/* NAS on its way in and out: protection, the journal, and the gates where rules apply. */
#pragma once

#include "mme/s1/s1.h"

/* A message that is ready for the S1AP message that carries it. Valid until the next is protected.
 */
struct nas_tx {
    struct bytes pdu;
    struct gate gate;
};

enum nas_header nas_usual_header(const struct ue *ue);

/* The plain octets, valid until the next call; empty if the message cannot be coded. */
struct bytes nas_write(struct ue *ue, const struct nas_message *message);

/* False if the UE is not connected, or the message cannot be protected. */
bool nas_tx_protect(struct ue *ue, struct nas_security *security, enum nas_header header,
                    struct bytes plain, unsigned retransmission, struct nas_tx *tx);

void nas_transport(struct ue *ue, const struct nas_tx *tx);

/* Writes, protects and sends it, with the usual header. */
void nas_send(struct ue *ue, const struct nas_message *message);
void nas_send_plain(struct ue *ue, struct bytes plain);

/* A message that has passed the gate. */
struct nas_rx {
    struct bytes plain;
    const struct nas_message *message;
    uint32_t count;
    bool verified;
};

typedef void nas_handler(struct ue *ue, const struct nas_rx *rx);

/* `s_tmsi` is the one of INITIAL UE MESSAGE, or NULL. */
void nas_receive(struct connection *connection, struct bytes pdu, const struct s1ap_s_tmsi *s_tmsi);

/* TS 24.301 clause 7, and then the handler for its type. Also for a message out of a container. */
void nas_dispatch(struct ue *ue, struct bytes plain, uint32_t count, bool verified);

/* The same for one that has been decoded, with this result. */
void nas_dispatch_decoded(struct ue *ue, const struct nas_rx *rx, enum nas_result result);

/* nas_sender.c: who the sender of a connection's first message claims to be. */
struct claim {
    struct ue *ue; /* the context of that identity, or NULL */
    imsi_t imsi;
    uint32_t m_tmsi;
};

struct claim nas_claim_of(const struct mme *mme, const struct nas_message *message,
                          const struct s1ap_s_tmsi *s_tmsi);

/* nas_security.c. Verifies and deciphers with the keys of `ue`, which may be NULL. */
struct nas_unprotected nas_rx_unprotect(struct ue *ue, const struct nas_envelope *envelope);

/* Why the message has to be discarded; NULL if it may be processed. */
const char *nas_rx_objection(const struct ue *ue, enum nas_header header,
                             const struct nas_unprotected *nas, bool first);

/* nas_rules.c. Dispatches as far as the rules let it. `rx->message` is NULL if it is malformed. */
void nas_rules_deliver(struct ue *ue, const struct nas_rx *rx);

/*
 * Continues the UE's EMM procedure now that the UE has said who it is. First, the rules that name
 * an IMSI see its request, since they could not match it when it came.
 */
void nas_rules_reconsider(struct ue *ue);
void nas_rules_silence_over(struct connection *connection);

/* Whether a rule refuses a PDN CONNECTIVITY REQUEST, now that its ESM information has been added.
 */
bool nas_rules_refuse_completed(struct ue *ue, const struct nas_message *request,
                                struct refusal *refusal);

/* For a message that no procedure is waiting for. */
void nas_unexpected(struct ue *ue, const struct nas_rx *rx);
