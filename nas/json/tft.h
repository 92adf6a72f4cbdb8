/*
 * TFTs as JSON: {"operation": "create", "filters": [...], "parameters": [{"id", "contents"}]}.
 *
 * Operations: ignore, create, delete, add-filters, replace-filters, delete-filters, no-operation.
 * A filter has "id", "direction" (downlink, uplink, bidirectional, pre-rel7), "precedence", and its
 * components in the order of the wire:
 *
 *   remote_address, local_address   "192.0.2.0/24", "2001:db8::/32", or "address/mask"
 *   remote_prefix                   IPv6, coded with a length where remote_address has a mask
 *   protocol, spi, flow_label       integers
 *   local_port, remote_port         5060 or "1000-2000"
 *   tos                             184, or "184/252" with a mask
 *   destination_mac, source_mac     "02:00:00:00:00:01"
 *   c_tag_vid, s_tag_vid, c_tag_pcp_dei, s_tag_pcp_dei, ethertype   integers
 *
 * The filters of delete-filters have only "id", and may be given as bare numbers.
 */
#pragma once

#include <jansson.h>

#include "nas/tft.h"

/* A hex string where the object would not give the same octets back. NULL when out of memory. */
json_t *tft_to_json(struct bytes octets);

/* The JSON Schema of that object. */
json_t *tft_schema(void);

/* Only the list, as for a bearer's stored filters. Empty for no octets, or ones that are no TFT. */
json_t *tft_filters_to_json(struct bytes octets);

/*
 * Takes the object, a hex string, or a bare list of filters, which means create. It checks form
 * and size, and leaves sense to tft_apply. A filter without a direction is bidirectional; one
 * without an identifier or a precedence gets one that no other in the list has.
 */
bool tft_from_json(const json_t *json, struct writer *out, struct error *error);

/*
 * The same for a bearer that is known: defaults also avoid the precedences in use on its PDN
 * connection and, when filters are added, its own identifiers. `target` may be NULL.
 */
bool tft_from_json_for(const json_t *json, const struct tft_target *target, struct writer *out,
                       struct error *error);
