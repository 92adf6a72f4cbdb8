#pragma once

#include <sqlite3.h>

#include "hss/store/store.h"

enum statement { PUT_ENTRY, DELETE_ENTRY, PUT_DELETION, DROP_DELETION, PUT_MARK, STATEMENTS };

/* In this run, `count` IMSIs go on from `sqn`, and may use the block above it. */
struct mark {
    imsi_t imsi;
    uint64_t count, sqn;
};

struct store {
    sqlite3 *db;
    char *path;
    sqlite3_stmt *statements[STATEMENTS];
    int64_t version; /* the format that the file came with */
    int64_t run;     /* how many came before this one */

    const void *owner;    /* of the open transaction */
    struct error failure; /* its first */
    struct mark *pending; /* its marks, which count once they are on the disk */
    size_t pending_count, pending_room, pending_ranges;

    struct index marks; /* of single IMSIs: the SQN plus one */
    size_t range_count;
    struct mark ranges[RANGES_MAX];
};

static inline bool store_has_failed(const struct store *store)
{
    return store->failure.kind != ERROR_NONE;
}

/* These note a failure in the store, unless there is one already, and then do nothing. */
void store_fail(struct store *store, int code);
void store_execute(struct store *store, const char *sql);
void store_step(struct store *store, sqlite3_stmt *statement);

/* Inside a transaction: brings the tables to this format, and prepares the statements for them. */
void store_upgrade(struct store *store);

/* `visit` is false for a row that makes no sense, unless it has noted another failure. */
void store_each_row(struct store *store, const char *sql,
                    bool (*visit)(struct store *store, sqlite3_stmt *row, void *context),
                    void *context);

/* The statement, with the IMSI and the number as its first two parameters. */
sqlite3_stmt *store_statement(struct store *store, enum statement which, imsi_t imsi,
                              uint64_t number);

bool store_column_imsi(sqlite3_stmt *row, int column, imsi_t *imsi);

void marks_read(struct store *store);
void marks_cover(struct store *store, const struct subscriber *entry);
void marks_end_transaction(struct store *store, bool committed);
