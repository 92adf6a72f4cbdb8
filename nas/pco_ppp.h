/*
 * The PPP packets that ride in a PCO: IPCP (RFC 1332, RFC 1877), PAP (RFC 1334) and CHAP
 * (RFC 1994). For nas/pco_settings.c.
 */
#pragma once

#include "nas/pco.h"

enum { IPCP_REQUEST = 1, IPCP_ACK, IPCP_NAK, IPCP_REJECT };
enum { IPCP_ADDRESS = 3, IPCP_PRIMARY_DNS = 129, IPCP_SECONDARY_DNS = 131 };
enum { PAP_REQUEST = 1, PAP_ACK, PAP_NAK };
enum { CHAP_CHALLENGE = 1, CHAP_RESPONSE, CHAP_SUCCESS, CHAP_FAILURE };

enum { PPP_HEADER = 4, PPP_MAX = 255 };

struct ppp {
    uint8_t code, identifier;
    struct bytes data;
};

bool ppp_read(struct bytes contents, struct ppp *packet);

/* These write whole containers. */
void ipcp_answer(const struct ppp *request, const struct pco_settings *settings,
                 struct writer *out);
void ipcp_read(const struct ppp *answer, struct pco_settings *settings);

/* Writes the verdict on the PAP or CHAP in `request`, if it has any. False if it is not let in. */
bool ppp_authenticate(struct bytes request, const struct pco_settings *settings,
                      struct writer *out);

void ppp_request(const struct pco_requests *requests, struct writer *out);
