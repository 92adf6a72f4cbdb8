/* An intrusive, circular, doubly linked list. A zeroed node is on no list. */
#pragma once

#include <stdbool.h>

#include "lib/base/macros.h"

struct list {
    struct list *next, *previous;
};

static inline void list_init(struct list *head)
{
    head->next = head->previous = head;
}

static inline bool list_is_empty(const struct list *head)
{
    return head->next == head;
}

static inline bool list_is_linked(const struct list *node)
{
    return node->next != NULL;
}

static inline void list_append(struct list *head, struct list *node)
{
    *node = (struct list){head, head->previous};
    head->previous->next = node;
    head->previous = node;
}

/* Harmless on a node that is on no list. */
static inline void list_remove(struct list *node)
{
    if (!node->next)
        return;
    node->previous->next = node->next;
    node->next->previous = node->previous;
    *node = (struct list){0};
}

/* The item that holds the node after `node`, or NULL at the end of the list. */
static inline void *list_item_after(const struct list *head, const struct list *node, size_t offset)
{
    return node->next == head ? NULL : (char *)node->next - offset;
}

#define LIST_AFTER(head, node, type, member)                                                       \
    ((type *)list_item_after(head, node, offsetof(type, member)))
#define LIST_FRONT(head, type, member) LIST_AFTER(head, head, type, member)

/* The body may remove `item`, but no other. */
#define LIST_EACH(type, item, head, member)                                                        \
    for (type *item = LIST_FRONT(head, type, member), *item##_next;                                \
         item && (item##_next = LIST_AFTER(head, &item->member, type, member), true);              \
         item = item##_next)
