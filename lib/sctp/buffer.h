/* Octets that are appended at the back and consumed from the front. A zeroed buffer is empty. */
#pragma once

#include "lib/base/bytes.h"

struct octet_buffer {
    uint8_t *data;
    size_t start, end, room;
};

static inline struct bytes octet_buffer_content(const struct octet_buffer *buffer)
{
    size_t size = buffer->end - buffer->start;
    return (struct bytes){size ? buffer->data + buffer->start : NULL, size};
}

/* Room for `size` more octets, which the caller fills; NULL when out of memory. */
uint8_t *octet_buffer_extend(struct octet_buffer *buffer, size_t size);

void octet_buffer_consume(struct octet_buffer *buffer, size_t size);
void octet_buffer_free(struct octet_buffer *buffer);
