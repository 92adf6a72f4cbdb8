/* The few RRC values (TS 36.331) that travel inside S1AP, with the containers around them. */
#pragma once

#include "lib/base/bytes.h"
#include "lib/base/identity.h"

enum { RRC_CONTAINER_MAX = 32, RRC_TOKEN_MAX = 0xffffff };

/*
 * UERadioAccessCapabilityInformation of a category 4 UE for band 1, padded to `size` octets or a
 * few less; or its NB-IoT counterpart, which has one size. False when out of memory or room.
 */
bool rrc_write_capability(struct writer *out, size_t size, bool nb_iot);

/* TS 36.413 9.2.1.7. The token is carried in the fields of the UE's re-establishment identity. */
void rrc_write_source_container(struct writer *out, uint32_t token, struct ecgi source,
                                struct ecgi target);

/* 0 unless the container was written here. */
uint32_t rrc_read_token(struct bytes container);

/* TS 36.413 9.2.1.8 */
void rrc_write_target_container(struct writer *out, uint8_t ncc);
