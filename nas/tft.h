/*
 * Traffic flow templates (TS 24.008 10.5.6.12). Octets are the IE's value, without IEI and length.
 * A bearer's filters are "stored" as the octets of a create operation; no octets means no TFT.
 */
#pragma once

#include "lib/base/address.h"
#include "lib/base/direction.h"
#include "lib/base/error.h"

enum {
    TFT_MAX = 255,         /* octets in one IE */
    TFT_STORED_MAX = 1600, /* stored octets, which several operations may have built up */
    TFT_FILTERS_MAX = 15,
    TFT_COMPONENTS_MAX = 15,
    TFT_VALUE_MAX = 32,
};

/* The ESM causes with which a TFT can be rejected. */
enum tft_cause {
    TFT_OK = 0,
    TFT_SEMANTIC_ERROR_IN_OPERATION = 41,
    TFT_SYNTACTICAL_ERROR_IN_OPERATION = 42,
    TFT_SEMANTIC_ERROR_IN_FILTER = 44,
    TFT_SYNTACTICAL_ERROR_IN_FILTER = 45,
};

enum tft_operation {
    TFT_IGNORE,
    TFT_CREATE,
    TFT_DELETE,
    TFT_ADD_FILTERS,
    TFT_REPLACE_FILTERS,
    TFT_DELETE_FILTERS,
    TFT_NO_OPERATION,
};

/* A filter from before Release 7 names no direction, and is applied to both. */
enum tft_direction { TFT_PRE_REL7, TFT_DOWNLINK, TFT_UPLINK, TFT_BIDIRECTIONAL };

enum tft_component_type {
    TFT_REMOTE_IPV4 = 0x10,        /* address, mask */
    TFT_LOCAL_IPV4 = 0x11,         /* address, mask */
    TFT_REMOTE_IPV6 = 0x20,        /* address, mask */
    TFT_REMOTE_IPV6_PREFIX = 0x21, /* address, length */
    TFT_LOCAL_IPV6_PREFIX = 0x23,  /* address, length */
    TFT_PROTOCOL = 0x30,
    TFT_LOCAL_PORT = 0x40,
    TFT_LOCAL_PORT_RANGE = 0x41, /* low, high */
    TFT_REMOTE_PORT = 0x50,
    TFT_REMOTE_PORT_RANGE = 0x51,
    TFT_SPI = 0x60,
    TFT_TOS = 0x70, /* value, mask */
    TFT_FLOW_LABEL = 0x80,
    TFT_DESTINATION_MAC = 0x81,
    TFT_SOURCE_MAC = 0x82,
    TFT_C_TAG_VID = 0x83,
    TFT_S_TAG_VID = 0x84,
    TFT_C_TAG_PCP_DEI = 0x85,
    TFT_S_TAG_PCP_DEI = 0x86,
    TFT_ETHERTYPE = 0x87,
};

struct tft_component {
    uint8_t type;
    uint8_t value[TFT_VALUE_MAX]; /* as on the wire: the first tft_value_size(type) octets */
};

struct packet_filter {
    uint8_t id; /* as on the wire, 0 to 15 */
    uint8_t direction, precedence;
    uint8_t count;
    struct tft_component components[TFT_COMPONENTS_MAX]; /* in the sender's order */
};

enum tft_parameter { TFT_AUTHORIZATION_TOKEN = 1, TFT_FLOW_IDENTIFIER, TFT_FILTER_IDENTIFIERS };

struct tft {
    uint8_t operation;
    uint8_t count;
    struct packet_filter filters[TFT_FILTERS_MAX]; /* only `id` counts in TFT_DELETE_FILTERS */
    struct bytes parameters; /* identifier, length and contents of each; or absent */
};

/* 0 for a reserved type. */
size_t tft_value_size(uint8_t type);

/* The filter's component of this type, or of another form of the same field; or NULL. */
const struct tft_component *tft_field(const struct packet_filter *filter, uint8_t type);

/* TFT_OK, or the syntactical error in the coding. `parameters` is a view of `octets`. */
enum tft_cause tft_decode(struct bytes octets, struct tft *tft);

/* Writes what it is given, sensible or not. False if `out` is too small. */
bool tft_encode(const struct tft *tft, struct writer *out);

/* The bearer that an operation is for. */
struct tft_target {
    bool is_default;
    bool is_new;          /* being activated (TS 24.301 6.4.2.4), not modified (6.4.3.4) */
    struct bytes filters; /* what it has stored */

    /* What the other bearers of its PDN connection have stored. */
    struct bytes default_filters;
    const struct bytes *dedicated_filters;
    size_t dedicated_count;

    /*
     * As a UE does, lets a new filter take the precedence of another dedicated bearer's. The caller
     * then passes those bearers through tft_remove_displaced. Otherwise every such clash is
     * cause 45.
     */
    bool displaces;
};

/*
 * Checks `operation` as TS 24.301 6.4.2.4 and 6.4.3.4 say, and writes what the bearer is to store
 * from now on to `result`, which holds TFT_STORED_MAX. On a cause, `why` (or NULL) has the reason.
 */
enum tft_cause tft_apply(const struct tft_target *target, struct bytes operation,
                         struct writer *result, struct error *why);

/*
 * Writes the stored filters `loser` without those whose precedence is in `winner`. Returns the
 * identifiers of the ones left out, as bits.
 */
uint16_t tft_remove_displaced(struct bytes loser, struct bytes winner, struct writer *result);

/* Whether packets of this IP protocol begin with a source and a destination port. */
bool tft_protocol_has_ports(uint8_t protocol);

/* What filters look at in a packet. The pointers are into the packet, and NULL where absent. */
struct tft_flow {
    const uint8_t *source, *destination; /* IP addresses */
    const uint8_t *ports;                /* source, then destination; not in a later fragment */
    const uint8_t *spi;
    const uint8_t *macs; /* destination, then source */
    const uint8_t *c_tag, *s_tag;
    uint32_t flow_label;
    uint16_t ethertype;
    uint8_t address_size, protocol, tos;
};

/* These take any octets: what cannot be read is absent, and fits no filter that asks for it. */
struct tft_flow tft_flow_of_ip(struct bytes packet);
struct tft_flow tft_flow_of_ethernet(struct bytes frame);

enum { TFT_NO_MATCH = 256 };

/* The best (lowest) precedence among the stored filters that fit, or TFT_NO_MATCH. */
unsigned tft_match(struct bytes filters, const struct tft_flow *flow, enum direction direction);

/* Whether any stored filter applies in this direction. */
bool tft_covers(struct bytes filters, enum direction direction);

/*
 * The create operation of reference dedicated bearer context 1 to 4 (TS 36.508 6.6.2), towards the
 * network side's address, which is IPv6 for an IPv4v6 PDN. With no address (non-IP, Ethernet) the
 * filters name 0.0.0.0/0. False for another context number.
 */
bool tft_reference(unsigned context, uint8_t ebi, const struct ip *network, struct writer *out);

/*
 * The replace operation of the modification check (TS 36.508 6.4.2.6): reference filter 3, under
 * identifier 0 for contexts 1 and 4, and under its own for contexts 2 and 3.
 */
bool tft_reference_modification(unsigned context, const struct ip *network, struct writer *out);
