/* The CRC32c of an SCTP packet (RFC 9260 6.8), by the processor where it can. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A packet is at least its common header of 12 octets. */
void checksum_set(uint8_t *packet, size_t size);

/* Leaves the right checksum in the packet. */
bool checksum_verify(uint8_t *packet, size_t size);
