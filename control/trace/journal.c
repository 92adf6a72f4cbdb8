#include "control/trace/journal.h"

#include <stdlib.h>

bool journal_init(struct journal *journal, size_t size, struct error *error)
{
    *journal = (struct journal){.first = 1, .next = 1, .cleared = 1};
    list_init(&journal->waiters);
    if (size < JOURNAL_SIZE_MIN || size > JOURNAL_SIZE_MAX)
        return refuse(error, ERROR_INVALID, "the journal's size must be from 1 MiB to 1 GiB");
    size_t slots = 1;
    while (slots < size / sizeof(struct event))
        slots *= 2;
    journal->size = size;
    journal->mask = slots - 1;
    journal->ring = malloc(size);
    journal->offsets = malloc(slots * sizeof *journal->offsets);
    if (journal->ring && journal->offsets)
        return true;
    journal_destroy(journal);
    return out_of_memory(error);
}

void journal_destroy(struct journal *journal)
{
    free(journal->ring);
    free(journal->offsets);
    journal->ring = NULL;
    journal->offsets = NULL;
}

static struct event *record(const struct journal *journal, uint64_t number)
{
    if (number < journal->first || number >= journal->next)
        return NULL;
    return (struct event *)(journal->ring + journal->offsets[number & journal->mask]);
}

/* Drops the oldest events while they start in the next `size` octets. */
static void make_room(struct journal *journal, uint32_t size)
{
    while (journal->first < journal->next &&
           journal->offsets[journal->first & journal->mask] - journal->end < size)
        journal->first++;
}

static void wake_waiters(struct journal *journal)
{
    LIST_EACH(struct journal_waiter, waiter, &journal->waiters, node) {
        journal_stop_waiting(waiter);
        waiter->wake(waiter);
    }
}

uint64_t journal_append(struct journal *journal, const struct event *event)
{
    size_t payload = MIN(event->payload.size, JOURNAL_SIZE_MIN / 2);
    uint32_t size = sizeof *event + (payload + 7) / 8 * 8;
    if (size > journal->size - journal->end) {
        make_room(journal, journal->size - journal->end);
        journal->end = 0;
    }
    make_room(journal, size);

    struct event *kept = (struct event *)(journal->ring + journal->end);
    *kept = *event;
    if (payload)
        memcpy(kept + 1, event->payload.data, payload);
    kept->payload = (struct bytes){(const uint8_t *)(kept + 1), payload};
    journal->offsets[journal->next++ & journal->mask] = journal->end;
    journal->end += size;
    for (size_t at = 0; at < size; at += 64) /* the ring is far larger than the cache */
        __builtin_prefetch(journal->ring + MIN(journal->end + 2048 + at, journal->size - 1), 1);
    wake_waiters(journal);
    return journal_last(journal);
}

const struct event *journal_find(const struct journal *journal, uint64_t number)
{
    return record(journal, number);
}

void journal_identify(struct journal *journal, uint64_t number, imsi_t imsi)
{
    struct event *event = record(journal, number);
    if (event)
        event->imsi = imsi;
}

void journal_clear(struct journal *journal)
{
    journal->first = journal->cleared = journal->next;
    journal->end = 0;
}

uint64_t journal_catch_up(const struct journal *journal, uint64_t *after)
{
    if (*after >= journal->first - 1)
        return 0;
    uint64_t missed = journal->first - MAX(*after + 1, journal->cleared);
    *after = journal->first - 1;
    return missed;
}

void journal_wait(struct journal *journal, struct journal_waiter *waiter)
{
    if (!list_is_linked(&waiter->node))
        list_append(&journal->waiters, &waiter->node);
}
