/* The file: its format, its lock, transactions, and what SQLite's failures mean to a user. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hss/store/internal.h"

/* A new store starts in format 1 too, so that there is one way to the present format. */
static const char tables[] =
    "CREATE TABLE runs (count INTEGER NOT NULL);"
    "INSERT INTO runs VALUES (0);"
    "CREATE TABLE subscribers (imsi TEXT, is_range INTEGER, count INTEGER NOT NULL,"
    " algorithm TEXT NOT NULL, k BLOB NOT NULL, opc BLOB NOT NULL, amf INTEGER NOT NULL,"
    " sqn INTEGER NOT NULL, qci INTEGER, apns TEXT, test_mode INTEGER, release INTEGER,"
    " combined INTEGER, PRIMARY KEY (imsi, is_range)) WITHOUT ROWID;"
    "CREATE TABLE deletions (imsi TEXT, is_range INTEGER, PRIMARY KEY (imsi, is_range))"
    " WITHOUT ROWID;"
    "CREATE TABLE marks (imsi TEXT, count INTEGER, sqn INTEGER NOT NULL, run INTEGER NOT NULL,"
    " PRIMARY KEY (imsi, count)) WITHOUT ROWID;";

/* By the format that each starts from. */
static const char *const upgrades[STORE_VERSION] = {
    [1] = "ALTER TABLE subscribers ADD COLUMN msisdn TEXT;"
          "ALTER TABLE subscribers ADD COLUMN topc BLOB;"
          "ALTER TABLE subscribers ADD COLUMN res_bits INTEGER;"
          "ALTER TABLE subscribers ADD COLUMN keccak_iterations INTEGER;"
          "PRAGMA user_version = 2",
};

static const char *const statements[STATEMENTS] = {
    [PUT_ENTRY] =
        "REPLACE INTO subscribers VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
    [DELETE_ENTRY] = "DELETE FROM subscribers WHERE imsi = ? AND is_range = ?",
    [PUT_DELETION] = "REPLACE INTO deletions VALUES (?, ?)",
    [DROP_DELETION] = "DELETE FROM deletions WHERE imsi = ? AND is_range = ?",
    [PUT_MARK] = "REPLACE INTO marks VALUES (?, ?, ?, ?)",
};

#define unusable(store, format, ...)                                                               \
    refuse(&(store)->failure, ERROR_UNAVAILABLE, "the store %.200s " format, (store)->path,        \
           __VA_ARGS__)

static const char *meaning_of(int code)
{
    switch (code) {
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
        return "is locked: another mmemu or another program has it open";
    case SQLITE_FULL:
        return "cannot be written: the disk is full";
    case SQLITE_IOERR:
        return "cannot be written or read: the disk is full, over a limit or failing";
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
        return "cannot be written: it and its folder need write permission";
    case SQLITE_NOMEM:
        return "cannot be used: out of memory";
    default:
        return "is damaged: restore a copy, or name a new file";
    }
}

void store_fail(struct store *store, int code)
{
    if (!store_has_failed(store))
        unusable(store, "%s", meaning_of(code & 0xff));
}

void store_execute(struct store *store, const char *sql)
{
    int code = store_has_failed(store) ? SQLITE_OK : sqlite3_exec(store->db, sql, NULL, NULL, NULL);
    if (code != SQLITE_OK)
        store_fail(store, code);
}

void store_step(struct store *store, sqlite3_stmt *statement)
{
    int code = store_has_failed(store) ? SQLITE_DONE : sqlite3_step(statement);
    if (code != SQLITE_DONE)
        store_fail(store, code);
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
}

void store_each_row(struct store *store, const char *sql,
                    bool (*visit)(struct store *store, sqlite3_stmt *row, void *context),
                    void *context)
{
    if (store_has_failed(store))
        return;
    sqlite3_stmt *row;
    int code = sqlite3_prepare_v2(store->db, sql, -1, &row, NULL);
    while (code == SQLITE_OK && (code = sqlite3_step(row)) == SQLITE_ROW)
        code = visit(store, row, context) ? SQLITE_OK : SQLITE_CORRUPT;
    if (code != SQLITE_DONE)
        store_fail(store, code);
    sqlite3_finalize(row);
}

sqlite3_stmt *store_statement(struct store *store, enum statement which, imsi_t imsi,
                              uint64_t number)
{
    sqlite3_stmt *statement = store->statements[which];
    char text[IMSI_TEXT];
    int code = sqlite3_bind_text(statement, 1, imsi_format(imsi, text), -1, SQLITE_TRANSIENT);
    if (code != SQLITE_OK)
        store_fail(store, code);
    sqlite3_bind_int64(statement, 2, (int64_t)number);
    return statement;
}

bool store_column_imsi(sqlite3_stmt *row, int column, imsi_t *imsi)
{
    const char *text = (const char *)sqlite3_column_text(row, column);
    return text && imsi_parse(text, imsi);
}

void store_roll_back(struct store *store)
{
    if (!store)
        return;
    if (!sqlite3_get_autocommit(store->db))
        sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
    marks_end_transaction(store, false);
    store->owner = NULL;
    store->failure.kind = ERROR_NONE;
}

void store_begin(struct store *store, const void *owner)
{
    if (!store)
        return;
    store_roll_back(store);
    store->owner = owner;
    store_execute(store, "BEGIN EXCLUSIVE");
}

bool store_is_held_by(const struct store *store, const void *owner)
{
    return !store || store->owner == owner;
}

bool store_commit(struct store *store, struct error *error)
{
    if (!store)
        return true;
    store_execute(store, "COMMIT");
    bool committed = !store_has_failed(store);
    if (!committed)
        refuse(error, store->failure.kind, "%s", store->failure.text);
    marks_end_transaction(store, committed);
    store_roll_back(store);
    return committed;
}

/* SQLite may write to a file that it only opens, so somebody else's is told by its header. */
static bool create_or_recognise(struct store *store)
{
    enum { APPLICATION_ID_AT = 68 };
    static const char magic[] = "SQLite format 3";
    uint8_t header[APPLICATION_ID_AT + 4] = {0};
    int fd = open(store->path, O_RDWR | O_CREAT | O_CLOEXEC | O_NONBLOCK, S_IRUSR | S_IWUSR);
    if (fd < 0)
        return unusable(store, "cannot be opened: %s", strerror(errno));
    struct stat status;
    bool is_file = fstat(fd, &status) == 0 && S_ISREG(status.st_mode);
    ssize_t size = is_file ? read(fd, header, sizeof header) : -1;
    close(fd);
    struct reader id = reader_on((struct bytes){header + APPLICATION_ID_AT, 4});
    return size == 0 ||
           (memcmp(header, magic, sizeof magic) == 0 &&
            read_uint(&id, 4) == STORE_APPLICATION_ID) ||
           unusable(store, "%s", "is not a store of mmemu: name a new file");
}

static bool read_number(struct store *store UNUSED, sqlite3_stmt *row, void *number)
{
    *(int64_t *)number = sqlite3_column_int64(row, 0);
    return true;
}

static bool says_ok(struct store *store UNUSED, sqlite3_stmt *row, void *context UNUSED)
{
    const char *verdict = (const char *)sqlite3_column_text(row, 0);
    return verdict && strcmp(verdict, "ok") == 0;
}

/* The exclusive locking mode keeps the lock of this first transaction until the file is closed. */
static bool lock_and_check(struct store *store, struct error *error)
{
    int64_t id = 0;
    char stamp[96];
    store_execute(store, "PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = FULL;"
                         "PRAGMA secure_delete = ON; PRAGMA journal_size_limit = 0;"
                         "BEGIN EXCLUSIVE");
    store_each_row(store, "PRAGMA application_id", read_number, &id);
    store_each_row(store, "PRAGMA user_version", read_number, &store->version);
    if (store->version > STORE_VERSION)
        unusable(store, "has format %lld, and this mmemu reads up to %d: use a newer mmemu",
                 (long long)store->version, STORE_VERSION);
    if (id == 0) {
        snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = 1",
                 STORE_APPLICATION_ID);
        store->version = 1;
        store_execute(store, stamp);
        store_execute(store, tables);
    }
    store->run = -1;
    store_each_row(store, "PRAGMA quick_check(1)", says_ok, NULL);
    store_each_row(store, "SELECT count FROM runs", read_number, &store->run);
    if (store->version < 1 || store->run < 0 || store->run > UINT32_MAX)
        store_fail(store, SQLITE_CORRUPT);
    marks_read(store);
    return store_commit(store, error);
}

void store_upgrade(struct store *store)
{
    for (int64_t version = store->version; version < STORE_VERSION; version++)
        store_execute(store, upgrades[version]);
    for (size_t i = 0; i < STATEMENTS && !store_has_failed(store); i++) {
        int code = sqlite3_prepare_v2(store->db, statements[i], -1, &store->statements[i], NULL);
        if (code != SQLITE_OK)
            store_fail(store, code);
    }
}

int store_upgraded_from(const struct store *store)
{
    return store && store->run && store->version < STORE_VERSION ? (int)store->version : 0;
}

/* By its real path, since SQLite gives names such as ":memory:" a meaning. */
static bool open_database(struct store *store, struct error *error)
{
    char real[PATH_MAX];
    if (create_or_recognise(store)) {
        int code = realpath(store->path, real)
                       ? sqlite3_open_v2(real, &store->db,
                                         SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL)
                       : SQLITE_CANTOPEN;
        if (code == SQLITE_OK)
            return lock_and_check(store, error);
        store_fail(store, code);
    }
    return refuse(error, store->failure.kind, "%s", store->failure.text);
}

struct store *store_open(const char *path, struct error *error)
{
    struct store *store = calloc(1, sizeof *store);
    if (!store || !(store->path = strdup(path))) {
        out_of_memory(error);
    } else if (open_database(store, error)) {
        chmod(path, S_IRUSR | S_IWUSR); /* a copy may have come with a wider mode */
        return store;
    }
    store_close(store);
    return NULL;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    for (size_t i = 0; i < STATEMENTS; i++)
        sqlite3_finalize(store->statements[i]);
    sqlite3_close(store->db);
    index_destroy(&store->marks);
    free(store->pending);
    free(store->path);
    free(store);
}
