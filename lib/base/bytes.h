/*
 * Views of octets, and a bounds-checked reader and writer. An overrun sets `failed` and makes every
 * later call harmless, so a caller checks once, at the end. Integers are big-endian.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Octets that someone else owns. Where a field is optional, `data` is NULL when it is absent. */
struct bytes {
    const uint8_t *data;
    size_t size;
};

#define BYTES_OF(array) ((struct bytes){(const uint8_t *)(array), sizeof(array)})

static inline bool bytes_equal(struct bytes a, struct bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

static inline struct bytes bytes_of_text(const char *text)
{
    return (struct bytes){(const uint8_t *)text, strlen(text)};
}

struct reader {
    const uint8_t *at;
    size_t left;
    bool failed;
};

static inline struct reader reader_on(struct bytes input)
{
    return (struct reader){input.data, input.size, false};
}

/* The next `size` octets, or an absent view after an overrun. */
static inline struct bytes read_bytes(struct reader *in, size_t size)
{
    if (size > in->left) {
        in->failed = true;
        in->left = 0;
        return (struct bytes){0};
    }
    struct bytes taken = {in->at, size};
    if (size) {
        in->at += size;
        in->left -= size;
    }
    return taken;
}

static inline struct bytes read_rest(struct reader *in)
{
    return read_bytes(in, in->left);
}

/* An integer of up to 8 octets; 0 after an overrun. */
static inline uint64_t read_uint(struct reader *in, size_t size)
{
    struct bytes octets = read_bytes(in, size);
    uint64_t value = 0;
    for (size_t i = 0; i < octets.size; i++)
        value = value << 8 | octets.data[i];
    return value;
}

static inline uint8_t read_u8(struct reader *in)
{
    return (uint8_t)read_uint(in, 1);
}

static inline uint16_t read_u16(struct reader *in)
{
    return (uint16_t)read_uint(in, 2);
}

static inline uint32_t read_u32(struct reader *in)
{
    return (uint32_t)read_uint(in, 4);
}

static inline void read_into(struct reader *in, void *destination, size_t size)
{
    struct bytes octets = read_bytes(in, size);
    if (octets.size)
        memcpy(destination, octets.data, size);
    else
        memset(destination, 0, size);
}

struct writer {
    uint8_t *data;
    size_t size, room;
    bool failed;
};

static inline struct writer writer_on(void *buffer, size_t room)
{
    return (struct writer){buffer, 0, room, false};
}

#define WRITER_ON(array) writer_on(array, sizeof(array))

static inline struct bytes written(const struct writer *out)
{
    return (struct bytes){out->data, out->size};
}

/* Claims `size` octets for the caller to fill; NULL after an overrun. */
static inline uint8_t *write_space(struct writer *out, size_t size)
{
    if (out->failed || size > out->room - out->size) {
        out->failed = true;
        return NULL;
    }
    out->size += size;
    return out->data + out->size - size;
}

static inline void write_bytes(struct writer *out, struct bytes octets)
{
    uint8_t *space = write_space(out, octets.size);
    if (space && octets.size)
        memcpy(space, octets.data, octets.size);
}

static inline void write_uint(struct writer *out, uint64_t value, size_t size)
{
    uint8_t *space = write_space(out, size);
    for (size_t i = size; space && i > 0; i--, value >>= 8)
        space[i - 1] = (uint8_t)value;
}

static inline void write_u8(struct writer *out, uint8_t value)
{
    write_uint(out, value, 1);
}

static inline void write_u16(struct writer *out, uint16_t value)
{
    write_uint(out, value, 2);
}

static inline void write_u32(struct writer *out, uint32_t value)
{
    write_uint(out, value, 4);
}
