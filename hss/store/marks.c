/*
 * Which SQNs may have been used. In each run an IMSI has a floor, and uses no SQN beyond the block
 * above it without a write. A floor is one block higher in each run, so counting the run reserves a
 * block for every IMSI at once. It is the IMSI's own mark, else the highest mark of a range that
 * holds it, else what has grown from 0 since the first run.
 */
#include <stdlib.h>

#include "hss/store/internal.h"

/* In the index: the place is taken, so that a commit needs no memory, but there is no mark yet. */
#define NO_MARK UINT64_MAX

/* Going back by less leaves the mark alone, as a USIM takes the step up to it (TS 33.102 C.3.2). */
#define FAR_BACK (UINT64_C(1) << 28)

static uint64_t grown(const struct store *store, uint64_t sqn, int64_t since_run)
{
    return MIN(sqn + (uint64_t)(store->run - since_run) * SQN_BLOCK, SQN_MAX);
}

/* The floor that these IMSIs have at least, own marks aside. */
static uint64_t shared_floor(const struct store *store, imsi_t imsi, uint64_t count)
{
    uint64_t floor = grown(store, 0, 0);
    for (size_t i = 0; i < store->range_count; i++) {
        const struct mark *mark = &store->ranges[i];
        if (imsi >= mark->imsi && imsi + count <= mark->imsi + mark->count)
            floor = MAX(floor, mark->sqn);
    }
    return floor;
}

uint64_t store_recall(const struct store *store, imsi_t imsi, uint64_t sqn)
{
    if (!store)
        return sqn;
    uint64_t own = index_get(&store->marks, imsi);
    if (own && own != NO_MARK)
        return own - 1;
    uint64_t shared = shared_floor(store, imsi, 1);
    return MAX(sqn, shared);
}

static bool remember(struct store *store, struct mark mark)
{
    if (mark.count == 1)
        return index_set(&store->marks, mark.imsi, mark.sqn + 1);
    size_t at = 0;
    while (at < store->range_count &&
           (store->ranges[at].imsi != mark.imsi || store->ranges[at].count != mark.count))
        at++;
    if (at == RANGES_MAX)
        return false;
    store->ranges[at] = mark;
    store->range_count += at == store->range_count;
    return true;
}

static bool make_room(struct store *store, struct mark mark)
{
    if (store->pending_count == store->pending_room) {
        size_t room = 2 * store->pending_room + 8;
        struct mark *larger = reallocarray(store->pending, room, sizeof *larger);
        if (!larger)
            return false;
        store->pending = larger;
        store->pending_room = room;
    }
    return mark.count > 1 || index_get(&store->marks, mark.imsi) ||
           index_set(&store->marks, mark.imsi, NO_MARK);
}

static void write_mark(struct store *store, struct mark mark)
{
    if (!make_room(store, mark)) {
        store_fail(store, SQLITE_NOMEM);
        return;
    }
    store->pending[store->pending_count++] = mark;
    store->pending_ranges += mark.count > 1;
    sqlite3_stmt *statement = store_statement(store, PUT_MARK, mark.imsi, mark.count);
    sqlite3_bind_int64(statement, 3, (int64_t)mark.sqn);
    sqlite3_bind_int64(statement, 4, store->run);
    store_step(store, statement);
}

void marks_end_transaction(struct store *store, bool committed)
{
    for (size_t i = 0; committed && i < store->pending_count; i++)
        remember(store, store->pending[i]);
    free(store->pending);
    store->pending = NULL;
    store->pending_count = store->pending_room = store->pending_ranges = 0;
}

/* A range that finds no room goes without: its IMSIs then get their own marks as they attach. */
void marks_cover(struct store *store, const struct subscriber *entry)
{
    bool range = entry->count > 1;
    uint64_t floor = range ? shared_floor(store, entry->imsi, entry->count)
                           : store_recall(store, entry->imsi, 0);
    if (entry->sqn > floor + SQN_BLOCK / 2 &&
        (!range || store->range_count + store->pending_ranges < RANGES_MAX))
        write_mark(store, (struct mark){entry->imsi, entry->count, entry->sqn});
}

static bool is_reserved(const struct store *store, imsi_t imsi, uint64_t sqn)
{
    uint64_t floor = store_recall(store, imsi, 0);
    return sqn <= floor + SQN_BLOCK && sqn + FAR_BACK >= floor;
}

void store_mark(struct store *store, imsi_t imsi, uint64_t sqn)
{
    if (store && !is_reserved(store, imsi, sqn))
        write_mark(store, (struct mark){imsi, 1, sqn});
}

bool store_reserve(struct store *store, imsi_t imsi, uint64_t sqn, struct error *error)
{
    if (!store || is_reserved(store, imsi, sqn))
        return true;
    store_begin(store, store);
    store_mark(store, imsi, sqn);
    return store_commit(store, error);
}

static bool read_mark(struct store *store, sqlite3_stmt *row, void *context UNUSED)
{
    struct mark mark = {.count = sqlite3_column_int64(row, 1), .sqn = sqlite3_column_int64(row, 2)};
    int64_t run = sqlite3_column_int64(row, 3);
    if (!store_column_imsi(row, 0, &mark.imsi) || !mark.count ||
        mark.count > imsi_room(mark.imsi) || mark.sqn > SQN_MAX || run < 0 || run > store->run)
        return false;
    mark.sqn = grown(store, mark.sqn, run);
    if (!remember(store, mark))
        store_fail(store, mark.count == 1 ? SQLITE_NOMEM : SQLITE_CORRUPT);
    return !store_has_failed(store);
}

void marks_read(struct store *store)
{
    store_each_row(store, "SELECT imsi, count, sqn, run FROM marks", read_mark, NULL);
}
