#include "gateway/address_map.h"

#include <stdlib.h>

enum { STEP = 6, WAYS = 1 << STEP, LEVELS_MAX = 11 };

struct address_node {
    uint64_t used, full;  /* a bit for each branch */
    void *branches[WAYS]; /* nodes or, at shift 0, holders */
};

static unsigned digit_of(uint64_t key, unsigned shift)
{
    return key >> shift & (WAYS - 1);
}

static uint64_t bit_of(uint64_t key, unsigned shift)
{
    return UINT64_C(1) << digit_of(key, shift);
}

void address_map_init(struct address_map *map, unsigned bits)
{
    *map = (struct address_map){.top_shift = (bits - 1) / STEP * STEP};
}

static void free_node(struct address_node *node, unsigned shift)
{
    for (size_t i = 0; node && shift && i < WAYS; i++)
        free_node(node->branches[i], shift - STEP);
    free(node);
}

void address_map_destroy(struct address_map *map)
{
    free_node(map->root, map->top_shift);
    map->root = NULL;
}

void *address_map_get(const struct address_map *map, uint64_t key)
{
    void *at = map->root;
    for (int shift = (int)map->top_shift; at && shift >= 0; shift -= STEP)
        at = ((struct address_node *)at)->branches[digit_of(key, shift)];
    return at;
}

/* Removes the key from below `node`, and returns the node, or NULL if it was left empty. */
static struct address_node *without(struct address_node *node, unsigned shift, uint64_t key)
{
    if (!node)
        return NULL;
    void **branch = &node->branches[digit_of(key, shift)];
    *branch = shift ? without(*branch, shift - STEP, key) : NULL;
    node->full &= ~bit_of(key, shift);
    if (!*branch)
        node->used &= ~bit_of(key, shift);
    if (node->used)
        return node;
    free(node);
    return NULL;
}

void address_map_remove(struct address_map *map, uint64_t key)
{
    map->root = without(map->root, map->top_shift, key);
}

bool address_map_set(struct address_map *map, uint64_t key, void *holder)
{
    if (!map->root && !(map->root = calloc(1, sizeof *map->root)))
        return false;
    struct address_node *above[LEVELS_MAX], *node = map->root;
    size_t depth = 0;
    for (unsigned shift = map->top_shift; shift; shift -= STEP) {
        void **branch = &node->branches[digit_of(key, shift)];
        if (!*branch && !(*branch = calloc(1, sizeof *node))) {
            address_map_remove(map, key);
            return false;
        }
        node->used |= bit_of(key, shift);
        above[depth++] = node;
        node = *branch;
    }
    node->branches[digit_of(key, 0)] = holder;
    node->full = node->used |= bit_of(key, 0);
    for (unsigned shift = STEP; depth && node->full == UINT64_MAX; shift += STEP) {
        node = above[--depth];
        node->full |= bit_of(key, shift);
    }
    return true;
}

/* Raises `*key` to the lowest free key in the subtree of `node`. False if there is none. */
static bool find_free(const struct address_node *node, unsigned shift, uint64_t *key)
{
    if (!node)
        return true;
    uint64_t from = *key;
    unsigned first = digit_of(from, shift);
    /* A later branch that is not full always has a free key, so the loop runs at most twice. */
    for (uint64_t open = ~node->full & UINT64_MAX << first; open; open &= open - 1) {
        unsigned digit = __builtin_ctzll(open);
        if (digit != first)
            *key = ((from >> shift) - first + digit) << shift;
        if (!shift || find_free(node->branches[digit], shift - STEP, key))
            return true;
    }
    return false;
}

bool address_map_lowest_free(const struct address_map *map, uint64_t first, uint64_t last,
                             uint64_t *key)
{
    *key = first;
    return find_free(map->root, map->top_shift, key) && *key >= first && *key <= last;
}
