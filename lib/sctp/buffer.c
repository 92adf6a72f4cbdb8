#include "lib/sctp/buffer.h"

#include <stdlib.h>

#include "lib/base/macros.h"

/* An emptied buffer keeps this much, so that ordinary traffic allocates nothing. */
enum { ROOM_MIN = 1024, KEPT = 256 * 1024 };

uint8_t *octet_buffer_extend(struct octet_buffer *buffer, size_t size)
{
    if (size > buffer->room - buffer->end && buffer->start > buffer->end / 2) {
        buffer->end -= buffer->start;
        memmove(buffer->data, buffer->data + buffer->start, buffer->end);
        buffer->start = 0;
    }
    if (!buffer->data || size > buffer->room - buffer->end) {
        size_t room = MAX(MAX(2 * buffer->room, ROOM_MIN), buffer->end + size);
        uint8_t *data = realloc(buffer->data, room);
        if (!data)
            return NULL;
        buffer->data = data;
        buffer->room = room;
    }
    buffer->end += size;
    return buffer->data + buffer->end - size;
}

void octet_buffer_consume(struct octet_buffer *buffer, size_t size)
{
    buffer->start += size;
    if (buffer->start < buffer->end)
        return;
    buffer->start = buffer->end = 0;
    if (buffer->room > KEPT)
        octet_buffer_free(buffer);
}

void octet_buffer_free(struct octet_buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct octet_buffer){0};
}
