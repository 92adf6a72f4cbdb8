/*
 * Subscribers and SQNs in an SQLite file, which one process holds at a time. The format is in
 * docs/subscribers.md. Every function but store_open takes NULL for "no store", and then succeeds.
 */
#pragma once

#include "hss/subscribers.h"

enum {
    STORE_APPLICATION_ID = 0x6d6d6575, /* "mmeu" */
    STORE_VERSION = 2,
    /* 1,024 authentications, where a USIM takes a step of 2^28 (TS 33.102 C.3.2). */
    SQN_BLOCK = 1024 * 32,
};

struct store;

/* Makes the file if there is none. NULL with the reason, and then the file is as it was. */
struct store *store_open(const char *path, struct error *error);
void store_close(struct store *store);

/*
 * Once, after store_open, and all in one transaction: upgrades an older format, lays the stored
 * deletions and entries over `hss`, and reserves a block of SQNs for every IMSI. `*overridden` is
 * how many of those that were there have given way.
 */
bool store_load(struct store *store, struct hss *hss, size_t *overridden, struct error *error);

/* The format that store_load has upgraded a used store from, or 0. */
int store_upgraded_from(const struct store *store);

/*
 * A transaction. Its first failure is kept for store_commit, which returns once all is on the disk,
 * or nothing. It may stay open over turns of the loop, but the next store_begin rolls it back.
 */
void store_begin(struct store *store, const void *owner);
bool store_is_held_by(const struct store *store, const void *owner);
bool store_commit(struct store *store, struct error *error);
void store_roll_back(struct store *store);

/* Inside a transaction. None of them takes an SQN back, and store_put reserves the entry's. */
void store_put(struct store *store, const struct subscriber *entry);
void store_delete(struct store *store, const struct subscriber *entry);
void store_forget_all(struct store *store);

/* Inside a transaction: lets store_reserve take this SQN without a write. */
void store_mark(struct store *store, imsi_t imsi, uint64_t sqn);

/* Where an IMSI that has used no SQN in this run goes on from, if its entry says `sqn`. */
uint64_t store_recall(const struct store *store, imsi_t imsi, uint64_t sqn);

/* Before an SQN is used. It writes only when the SQN lies outside the IMSI's block. */
bool store_reserve(struct store *store, imsi_t imsi, uint64_t sqn, struct error *error);
