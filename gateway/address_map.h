/*
 * Maps addresses to their holders. It is a sparse tree of 64-way nodes, and each node marks its
 * full branches. So finding the lowest free address of a range takes a fixed number of steps, pools
 * may overlap, and an address in use costs about 8 octets.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct address_map {
    struct address_node *root;
    unsigned top_shift;
};

/* For keys of this many bits, up to 64. */
void address_map_init(struct address_map *map, unsigned bits);
void address_map_destroy(struct address_map *map);

/* NULL if the address is free. */
void *address_map_get(const struct address_map *map, uint64_t key);

/* False when out of memory. Replacing an entry never fails. */
bool address_map_set(struct address_map *map, uint64_t key, void *holder);

void address_map_remove(struct address_map *map, uint64_t key);

bool address_map_lowest_free(const struct address_map *map, uint64_t first, uint64_t last,
                             uint64_t *key);
