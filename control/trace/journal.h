/*
 * The latest events, numbered from 1, in a ring of raw octets. An append is two copies: nothing is
 * decoded or formatted until someone reads it, and no reader can hold a writer up.
 */
#pragma once

#include "control/event.h"
#include "lib/base/error.h"
#include "lib/base/list.h"

enum {
    JOURNAL_SIZE_MIN = 1 << 20, /* holds the largest message several times */
    JOURNAL_SIZE_DEFAULT = 16 << 20,
    JOURNAL_SIZE_MAX = 1 << 30,
};

/* For a reader that has read every event and waits for the next. A zeroed one is not waiting. */
struct journal_waiter {
    struct list node;
    void (*wake)(struct journal_waiter *waiter); /* runs inside an append, so must not append */
};

struct journal {
    uint64_t first, next; /* it holds the numbers from `first` up to, but without, `next` */
    uint64_t cleared;     /* events below this were cleared, and do not count as missed */
    uint8_t *ring;
    uint32_t *offsets; /* by number, modulo `mask` + 1 */
    uint32_t size, end, mask;
    struct list waiters;
};

/* The memory is not touched until it is used. ERROR_INVALID for a size outside the limits. */
bool journal_init(struct journal *journal, size_t size, struct error *error);
void journal_destroy(struct journal *journal);

/* Copies the event and its payload, in place of the oldest ones if need be. Returns its number. */
uint64_t journal_append(struct journal *journal, const struct event *event);

/* NULL if it is not held. The event and its payload are valid until the next append. */
const struct event *journal_find(const struct journal *journal, uint64_t number);

/* Gives an earlier event its IMSI, if it is still held. */
void journal_identify(struct journal *journal, uint64_t number, imsi_t imsi);

/* Forgets every event. Numbers go on. */
void journal_clear(struct journal *journal);

/* The number of the latest event; 0 before the first. */
static inline uint64_t journal_last(const struct journal *journal)
{
    return journal->next - 1;
}

/* For a reader that has seen `*after`: skips what is gone, and returns how many it has missed. */
uint64_t journal_catch_up(const struct journal *journal, uint64_t *after);

/* Wakes the waiter once, at the next append. */
void journal_wait(struct journal *journal, struct journal_waiter *waiter);

static inline void journal_stop_waiting(struct journal_waiter *waiter)
{
    list_remove(&waiter->node);
}
