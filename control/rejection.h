/* The message that refuses a request: for RULE_REJECT on either side, and for procedures. */
#pragma once

#include "control/cause.h"
#include "nas/message.h"

/* The layer of the cause in the refusal of a message of this name; CAUSE_NONE if it has none. */
enum cause_layer rejection_cause_layer(const char *message);

/* Whether its refusal can carry a back-off timer, or a time to wait. */
bool rejection_takes_back_off(const char *message);

/* Whether it is a request to an eNB whose answer can list E-RABs as failed. */
bool rejection_takes_e_rabs(const char *message);

/* NAS_UNKNOWN if there is none. */
enum nas_type nas_rejection_type(enum nas_type request);

struct refusal {
    struct cause cause; /* none for the usual one */
    usec back_off;      /* 0 for none, NEVER for "deactivated" */
};

/* The S1AP cause that will be sent. */
struct s1ap_cause s1ap_rejection_cause(struct refusal refusal);

/* The cause that will be sent. */
struct cause nas_rejection_cause(enum nas_type request, struct refusal refusal);

/* Writes the plain refusal, with the request's EBI and PTI. False if it has none. */
bool nas_rejection(const struct nas_message *request, struct refusal refusal, struct writer *out);

/* S1AP_UNKNOWN_MESSAGE if there is none. */
enum s1ap_message s1ap_rejection_type(enum s1ap_message request);

/* Writes the failure message, or the response that lists every E-RAB as failed. */
bool s1ap_rejection(const struct s1ap_pdu *request, struct refusal refusal,
                    const struct s1ap_diagnostics *diagnostics, struct writer *out);
