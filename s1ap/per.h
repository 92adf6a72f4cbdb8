/* The primitives of aligned PER (ITU-T X.691). After a fault, every call is harmless. */
#pragma once

#include "lib/base/arena.h"
#include "lib/base/bytes.h"

enum per_fault {
    PER_FINE,
    PER_NOT_UNDERSTOOD, /* well formed as far as it was read, but beyond the ranges that we know */
    PER_MALFORMED,
};

struct per_reader {
    const uint8_t *data;
    size_t at, end;       /* in bits */
    enum per_fault fault; /* the first */
};

struct per_writer {
    struct writer octets;
    unsigned spare; /* bits left in the last octet */
};

static inline unsigned per_width(uint64_t value)
{
    return value ? 64 - __builtin_clzll(value) : 0;
}

static inline unsigned per_octets_for(uint64_t value)
{
    return (per_width(value | 1) + 7) / 8;
}

static inline struct per_reader per_reader_on(struct bytes input)
{
    return (struct per_reader){input.data, 0, 8 * input.size, PER_FINE};
}

static inline void per_fail(struct per_reader *in, enum per_fault fault)
{
    if (!in->fault)
        in->fault = fault;
    in->at = in->end;
}

static inline void per_skip_padding(struct per_reader *in)
{
    in->at = (in->at + 7) & ~(size_t)7;
}

/* Up to 56 bits, or 64 from an octet boundary. */
static inline uint64_t per_get_bits(struct per_reader *in, unsigned count)
{
    if (count > in->end - in->at) {
        per_fail(in, PER_MALFORMED);
        return 0;
    }
    if (count == 0)
        return 0;
    size_t octet = in->at / 8, stop = in->at + count;
    uint64_t value = in->data[octet] & 0xff >> in->at % 8;
    while (++octet * 8 < stop)
        value = value << 8 | in->data[octet];
    in->at = stop;
    return value >> (-stop & 7);
}

static inline uint64_t per_get_aligned(struct per_reader *in, unsigned bits)
{
    per_skip_padding(in);
    return per_get_bits(in, bits);
}

/* If too few octets are left, it sets the fault and returns those that are left. */
static inline struct bytes per_get_octets(struct per_reader *in, size_t size)
{
    per_skip_padding(in);
    struct bytes octets = {in->data + in->at / 8, (in->end - in->at) / 8};
    if (size > octets.size) {
        per_fail(in, PER_MALFORMED);
        return octets;
    }
    in->at += 8 * size;
    return (struct bytes){octets.data, size};
}

/* 11.5.7: a whole number from 0 to `max`. */
static inline uint64_t per_get_number(struct per_reader *in, uint64_t max)
{
    unsigned bits = per_width(max);
    if (max > 0xffff)
        bits = 8 * (1 + per_get_bits(in, per_width(per_octets_for(max) - 1)));
    else if (max > 0xff)
        bits = 16;
    uint64_t value = max < 0xff ? per_get_bits(in, bits) : per_get_aligned(in, bits);
    if (value <= max)
        return value;
    per_fail(in, PER_MALFORMED);
    return 0;
}

/* The index of an ENUMERATED or a CHOICE (14, 23); those of extensions follow `last_root`. */
unsigned per_get_index(struct per_reader *in, unsigned last_root, bool extensible);

/* 11.9: length-prefixed octets, as in an open type. Fragments are joined in the arena. */
struct bytes per_get_counted(struct per_reader *in, struct arena *arena);

static inline void per_refuse(struct per_writer *out)
{
    out->octets.failed = true;
}

static inline void per_pad(struct per_writer *out)
{
    out->spare = 0;
}

/* Up to 56 bits, or 64 at an octet boundary. `value` must have no more. */
static inline void per_put_bits(struct per_writer *out, uint64_t value, unsigned count)
{
    unsigned spare = out->spare;
    if (out->octets.failed || count == 0)
        return;
    if (count <= spare) {
        out->spare = spare - count;
        out->octets.data[out->octets.size - 1] |= value << (spare - count);
        return;
    }
    count -= spare;
    if (spare)
        out->octets.data[out->octets.size - 1] |= value >> count;
    out->spare = -count & 7;
    write_uint(&out->octets, value << (-count & 7), (count + 7) / 8);
}

static inline void per_put_aligned(struct per_writer *out, uint64_t value, unsigned bits)
{
    per_pad(out);
    per_put_bits(out, value, bits);
}

static inline void per_put_octets(struct per_writer *out, struct bytes octets)
{
    per_pad(out);
    write_bytes(&out->octets, octets);
}

static inline void per_put_number(struct per_writer *out, uint64_t value, uint64_t max)
{
    if (value > max) {
        per_refuse(out);
    } else if (max < 0xff) {
        per_put_bits(out, value, per_width(max));
    } else if (max <= 0xffff) {
        per_put_aligned(out, value, max == 0xff ? 8 : 16);
    } else {
        per_put_bits(out, per_octets_for(value) - 1, per_width(per_octets_for(max) - 1));
        per_put_aligned(out, value, 8 * per_octets_for(value));
    }
}

void per_put_index(struct per_writer *out, uint64_t index, unsigned last_root, bool extensible);

/* What is written between these two calls gets a length prefix, and is fragmented if need be. */
static inline size_t per_open(struct per_writer *out)
{
    per_pad(out);
    write_u8(&out->octets, 0);
    return out->octets.size;
}

void per_close(struct per_writer *out, size_t start);

void per_put_counted(struct per_writer *out, struct bytes octets);
