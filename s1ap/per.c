#include "s1ap/per.h"

#include "lib/base/macros.h"

/* X.691 11.9.3.6 to 11.9.3.8: the three forms of a length. */
enum { SHORT_MAX = 127, LONG_MARK = 0x80, FRAGMENT_MARK = 0xc0, BLOCK = 16384, BLOCKS_MAX = 4 };

/* 11.6: a "normally small" number up to this has six bits. No S1AP type has more extensions. */
enum { SMALL_MAX = 63 };

unsigned per_get_index(struct per_reader *in, unsigned last_root, bool extensible)
{
    if (!extensible || !per_get_bits(in, 1))
        return per_get_number(in, last_root);
    if (per_get_bits(in, 1))
        per_fail(in, PER_NOT_UNDERSTOOD);
    return last_root + 1 + per_get_bits(in, 6);
}

void per_put_index(struct per_writer *out, uint64_t index, unsigned last_root, bool extensible)
{
    if (extensible)
        per_put_bits(out, index > last_root, 1);
    if (index <= last_root || !extensible) {
        per_put_number(out, index, last_root);
        return;
    }
    per_put_bits(out, 0, 1);
    per_put_number(out, index - last_root - 1, SMALL_MAX);
}

/* A piece of BLOCK octets or more is a fragment, and another piece follows it. */
static inline struct bytes get_piece(struct per_reader *in)
{
    size_t size = per_get_aligned(in, 8);
    if (size >= FRAGMENT_MARK) {
        size -= FRAGMENT_MARK;
        if (size == 0 || size > BLOCKS_MAX)
            per_fail(in, PER_MALFORMED);
        size *= BLOCK;
    } else if (size >= LONG_MARK) {
        size = (size - LONG_MARK) << 8 | per_get_bits(in, 8);
    }
    return per_get_octets(in, size);
}

static struct bytes join_fragments(struct per_reader *in, struct bytes first, struct arena *arena)
{
    struct per_reader ahead = *in;
    size_t total = first.size;
    for (size_t size = first.size; size >= BLOCK; total += size)
        size = get_piece(&ahead).size;

    struct writer joined = writer_on(arena_take(arena, total), total);
    if (!joined.data) {
        per_fail(in, PER_MALFORMED);
        return first;
    }
    write_bytes(&joined, first);
    for (struct bytes piece = first; piece.size >= BLOCK; write_bytes(&joined, piece))
        piece = get_piece(in);
    return written(&joined);
}

struct bytes per_get_counted(struct per_reader *in, struct arena *arena)
{
    struct bytes piece = get_piece(in);
    return piece.size < BLOCK ? piece : join_fragments(in, piece, arena);
}

/* Moves the pieces apart, the last one first, to make room for their lengths. */
static void insert_lengths(struct writer *out, size_t start)
{
    size_t size = out->size - start, blocks = size / BLOCK, tail = size % BLOCK;
    size_t fragments = (blocks + BLOCKS_MAX - 1) / BLOCKS_MAX;
    size_t tail_length = tail > SHORT_MAX ? 2 : 1;
    if (!write_space(out, fragments + tail_length - 1))
        return;

    uint8_t *content = out->data + start;
    uint8_t *place = content - 1 + fragments + blocks * BLOCK;
    memmove(place + tail_length, content + blocks * BLOCK, tail);
    place[0] = LONG_MARK | tail >> 8;
    place[tail_length - 1] = (uint8_t)tail;

    while (fragments--) {
        size_t first = fragments * BLOCKS_MAX, count = MIN(blocks - first, BLOCKS_MAX);
        place = content - 1 + fragments + first * BLOCK;
        memmove(place + 1, content + first * BLOCK, count * BLOCK);
        place[0] = FRAGMENT_MARK | count;
    }
}

void per_close(struct per_writer *out, size_t start)
{
    per_pad(out);
    if (out->octets.failed)
        return;
    if (out->octets.size - start <= SHORT_MAX)
        out->octets.data[start - 1] = out->octets.size - start;
    else
        insert_lengths(&out->octets, start);
}

void per_put_counted(struct per_writer *out, struct bytes octets)
{
    size_t start = per_open(out);
    write_bytes(&out->octets, octets);
    per_close(out, start);
}
