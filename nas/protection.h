/* Integrity protection and ciphering of NAS messages (TS 24.301 4.4), for the MME and the UE. */
#pragma once

#include "lib/security/keys.h"

/* TS 24.301 9.3.1: the security header type. */
enum nas_header {
    NAS_PLAIN = 0,
    NAS_INTEGRITY = 1,
    NAS_CIPHERED = 2,        /* every ciphered message is integrity protected too */
    NAS_INTEGRITY_NEW = 3,   /* SECURITY MODE COMMAND */
    NAS_CIPHERED_NEW = 4,    /* SECURITY MODE COMPLETE */
    NAS_PARTLY_CIPHERED = 5, /* CONTROL PLANE SERVICE REQUEST with a container */
    NAS_SERVICE_REQUEST_HEADER = 12,
};

enum { NAS_SECURITY_HEADER_SIZE = 6, NAS_COUNT_MAX = 0xffffff };

/* Whether the whole payload is ciphered, be it with EEA0. */
static inline bool nas_header_is_ciphered(enum nas_header header)
{
    return header == NAS_CIPHERED || header == NAS_CIPHERED_NEW;
}

/* An EPS NAS security context. To start one: zero it, set `kasme` and `ksi`, and select. */
struct nas_security {
    uint8_t kasme[KASME_SIZE];
    uint8_t knas_enc[ALGORITHM_KEY_SIZE], knas_int[ALGORITHM_KEY_SIZE];
    uint32_t count[2]; /* by enum direction: the next to send, or the lowest still acceptable */
    uint8_t ksi, eea, eia;
};

/* Sets the algorithms and derives their keys from KASME. The COUNTs go on. */
void nas_security_select(struct nas_security *security, enum eea eea, enum eia eia);

/* 4.4.3.5: whether either COUNT is so high that a new KASME is due. Never with EIA0. */
bool nas_count_is_near_wrap(const struct nas_security *security);

/* What can be read of a PDU without keys (9.1). The views point into the PDU. */
struct nas_envelope {
    enum nas_header header;
    uint32_t mac;         /* SERVICE REQUEST: the 16 bits of the short MAC */
    uint8_t sequence;     /* SERVICE REQUEST: 5 bits */
    uint8_t ksi;          /* SERVICE REQUEST only */
    struct bytes payload; /* the message inside; all of the PDU if plain or a SERVICE REQUEST */
    struct bytes covered; /* what the MAC is computed over */
};

/* False if the PDU is too short for its header and a message type, or the header is reserved. */
bool nas_split(struct bytes pdu, struct nas_envelope *envelope);

/*
 * Appends `plain`, which must not lie in the free part of `out`, under `header`, and steps the
 * COUNT. NAS_PLAIN only copies, and `security` may then be NULL. NAS_PARTLY_CIPHERED ciphers the
 * containers of a CONTROL PLANE SERVICE REQUEST (4.4.5).
 *
 * False if there is no room, the COUNT is used up, or the algorithm is not an assigned one. Then
 * `out` has failed and holds nothing more than before, and the COUNT has not moved.
 */
bool nas_protect(struct nas_security *security, enum direction direction, enum nas_header header,
                 struct bytes plain, struct writer *out);

/* Appends a whole SERVICE REQUEST (8.2.25) and steps the uplink COUNT. Fails as nas_protect. */
bool nas_protect_service_request(struct nas_security *security, struct writer *out);

enum nas_verdict {
    NAS_VERIFIED,
    NAS_BAD_MAC,    /* also: no MAC at all, or a SERVICE REQUEST under another KSI */
    NAS_REPLAYED,   /* the MAC is right for a COUNT that has been passed */
    NAS_UNREADABLE, /* no room for it, or the algorithm refuses */
};

struct nas_unprotected {
    enum nas_verdict verdict;
    uint32_t count;     /* the estimate that was used: the input to KeNB */
    struct bytes plain; /* absent if unreadable; not to be trusted unless verified */
};

/*
 * Checks and deciphers a PDU of any header type, SERVICE REQUEST included. What has to be
 * deciphered is appended to `buffer`, which needs room for the payload; otherwise `plain` points
 * into the PDU. The COUNT moves only with NAS_VERIFIED, so that no COUNT is accepted twice
 * (4.4.3.2). Up to 255 messages in a row may be lost, or 31 before a SERVICE REQUEST. Under EIA0,
 * every protected message verifies.
 */
struct nas_unprotected nas_unprotect(struct nas_security *security, enum direction direction,
                                     const struct nas_envelope *envelope, struct writer *buffer);
