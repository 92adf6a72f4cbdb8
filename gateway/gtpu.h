/* GTP-U messages (TS 29.281), for either end of a tunnel. */
#pragma once

#include "lib/base/address.h"

enum {
    GTPU_PORT = 2152,
    GTPU_HEADER = 8,
    GTPU_SIGNALLING_MAX = 48, /* the longest message written here, except a G-PDU */
};

enum gtpu_type {
    GTPU_ECHO_REQUEST = 1,
    GTPU_ECHO_RESPONSE = 2,
    GTPU_ERROR_INDICATION = 26,
    GTPU_SUPPORTED_EXTENSIONS = 31,
    GTPU_TUNNEL_STATUS = 253,
    GTPU_END_MARKER = 254,
    GTPU_G_PDU = 255,
};

/* The two ends of a datagram. */
struct gtpu_route {
    struct ip local; /* to send: none leaves the choice to the host */
    struct endpoint peer;
};

struct gtpu_message {
    uint8_t type;
    bool has_sequence;
    uint8_t unknown_extension; /* the type of one that the receiver has to understand, or 0 */
    uint16_t sequence;
    uint32_t teid;
    struct bytes payload; /* the user's packet, or the IEs */
};

/* False unless it is a whole GTPv1-U message. */
bool gtpu_decode(struct bytes datagram, struct gtpu_message *message);

/* Reads which TEID and address an Error Indication reports. False if an IE is missing. */
bool gtpu_read_error_indication(const struct gtpu_message *message, uint32_t *teid,
                                struct ip *peer);

/* The header of a G-PDU, which `size` octets are to follow. */
void gtpu_write_g_pdu_header(struct writer *out, uint32_t teid, size_t size);

void gtpu_write_echo_request(struct writer *out, uint16_t sequence);
void gtpu_write_echo_response(struct writer *out, uint16_t sequence);
void gtpu_write_end_marker(struct writer *out, uint32_t teid);
void gtpu_write_supported_extensions(struct writer *out);

/* For a G-PDU that came to `own` and `teid` from UDP port `source_port`. */
void gtpu_write_error_indication(struct writer *out, uint32_t teid, const struct ip *own,
                                 uint16_t source_port);
