/* Subscribers to rows and back. */
#include <jansson.h>
#include <stdlib.h>

#include "hss/store/internal.h"
#include "lib/base/text.h"

enum column {
    IMSI,
    IS_RANGE,
    COUNT,
    ALGORITHM,
    K,
    OPC,
    AMF,
    SQN,
    QCI,
    APNS,
    TEST_MODE,
    RELEASE,
    COMBINED,
};

static const char *ip_text(const struct ip *ip, char text[ADDRESS_TEXT])
{
    return ip->size ? ip_format(ip, text) : NULL;
}

/* NULL when out of memory. */
static char *apns_text(const struct subscription *subscription)
{
    json_t *list = json_array();
    bool whole = true;
    for (size_t i = 0; i < subscription->apn_count; i++) {
        const struct subscribed_apn *apn = &subscription->apns[i];
        char ipv4[ADDRESS_TEXT], ipv6[ADDRESS_TEXT];
        json_t *item = json_pack("{ss ss* ss*}", "name", apn->name, "ipv4",
                                 ip_text(&apn->ipv4, ipv4), "ipv6", ip_text(&apn->ipv6, ipv6));
        whole = json_array_append_new(list, item) == 0 && whole;
    }
    /* Not json_dumps, which leaves a key out and goes on if memory fails just then. */
    char text[SUBSCRIBED_APNS_MAX * 2 * (NAS_APN_TEXT + 2 * ADDRESS_TEXT)];
    size_t size = whole ? json_dumpb(list, text, sizeof text, JSON_COMPACT) : 0;
    json_decref(list);
    return size && size <= sizeof text ? strndup(text, size) : NULL;
}

/* Parameters count from 1, and one that is not bound is NULL. */
static void bind_unless(sqlite3_stmt *statement, enum column column, int64_t value, int64_t unset)
{
    if (value != unset)
        sqlite3_bind_int64(statement, column + 1, value);
}

void store_put(struct store *store, const struct subscriber *entry)
{
    if (!store)
        return;
    const struct credentials *credentials = &entry->credentials;
    const struct subscription *subscription = &entry->subscription;
    sqlite3_stmt *put = store_statement(store, PUT_ENTRY, entry->imsi, entry->count > 1);
    char *apns = subscription->apn_count ? apns_text(subscription) : NULL;
    if (subscription->apn_count && !apns)
        store_fail(store, SQLITE_NOMEM);
    sqlite3_bind_int64(put, COUNT + 1, (int64_t)entry->count);
    sqlite3_bind_text(put, ALGORITHM + 1, aka_algorithm_name(credentials->algorithm), -1,
                      SQLITE_STATIC);
    sqlite3_bind_blob(put, K + 1, credentials->k, AKA_KEY_SIZE, SQLITE_STATIC);
    sqlite3_bind_blob(put, OPC + 1, credentials->opc, AKA_KEY_SIZE, SQLITE_STATIC);
    sqlite3_bind_int(put, AMF + 1, credentials->amf);
    sqlite3_bind_int64(put, SQN + 1, (int64_t)entry->sqn);
    sqlite3_bind_text(put, APNS + 1, apns, -1, SQLITE_STATIC);
    bind_unless(put, QCI, subscription->qci, 0);
    bind_unless(put, TEST_MODE, subscription->attach.test_mode, NOT_SET);
    bind_unless(put, RELEASE, subscription->attach.release, NOT_SET);
    bind_unless(put, COMBINED, subscription->attach.combined, NOT_SET);
    store_step(store, put);
    free(apns);
    marks_cover(store, entry);
}

/* The deletion is stored too, since a built-in entry or a file's would be back at the next start.
 */
void store_delete(struct store *store, const struct subscriber *entry)
{
    if (!store)
        return;
    store_step(store, store_statement(store, DELETE_ENTRY, entry->imsi, entry->count > 1));
    store_step(store, store_statement(store, PUT_DELETION, entry->imsi, entry->count > 1));
}

void store_forget_all(struct store *store)
{
    if (store)
        store_execute(store, "DELETE FROM subscribers; DELETE FROM deletions");
}

static bool read_apns(const char *text, struct subscribed_apn *apns, size_t *count)
{
    json_t *list = json_loads(text, 0, NULL);
    *count = json_array_size(list);
    bool sound = json_is_array(list) && *count <= SUBSCRIBED_APNS_MAX;
    for (size_t i = 0; sound && i < *count; i++) {
        const char *name = "", *ipv4 = NULL, *ipv6 = NULL;
        apns[i] = (struct subscribed_apn){0};
        sound = json_unpack(json_array_get(list, i), "{ss s?s s?s}", "name", &name, "ipv4", &ipv4,
                            "ipv6", &ipv6) == 0 &&
                (!ipv4 || ip_parse(ipv4, &apns[i].ipv4)) &&
                (!ipv6 || ip_parse(ipv6, &apns[i].ipv6));
        text_copy(apns[i].name, sizeof apns[i].name, name);
    }
    json_decref(list);
    return sound;
}

static bool read_key(sqlite3_stmt *row, enum column column, uint8_t key[AKA_KEY_SIZE])
{
    const void *octets = sqlite3_column_blob(row, column);
    if (!octets || sqlite3_column_bytes(row, column) != AKA_KEY_SIZE)
        return false;
    memcpy(key, octets, AKA_KEY_SIZE);
    return true;
}

static bool read_choice(sqlite3_stmt *row, enum column column, int min, int max, int *value)
{
    bool is_null = sqlite3_column_type(row, column) == SQLITE_NULL;
    *value = is_null ? NOT_SET : sqlite3_column_int(row, column);
    return is_null || (*value >= min && *value <= max);
}

static bool read_entry(sqlite3_stmt *row, struct subscriber *entry, struct subscribed_apn *apns)
{
    const char *name = (const char *)sqlite3_column_text(row, ALGORITHM);
    const char *apn_list = (const char *)sqlite3_column_text(row, APNS);
    enum aka_algorithm algorithm;
    if (!name || !aka_algorithm_parse(name, &algorithm))
        return false;
    *entry = (struct subscriber){
        .count = sqlite3_column_int64(row, COUNT),
        .credentials = {algorithm, .amf = sqlite3_column_int(row, AMF)},
        .sqn = sqlite3_column_int64(row, SQN),
        .subscription = {.qci = sqlite3_column_int(row, QCI), .apns = apns},
    };
    struct attach_policy *attach = &entry->subscription.attach;
    return store_column_imsi(row, IMSI, &entry->imsi) && read_key(row, K, entry->credentials.k) &&
           read_key(row, OPC, entry->credentials.opc) &&
           read_choice(row, TEST_MODE, NO_TEST_MODE, UINT8_MAX, &attach->test_mode) &&
           read_choice(row, RELEASE, false, true, &attach->release) &&
           read_choice(row, COMBINED, 0, COMBINED_IF_VOICE_CENTRIC, &attach->combined) &&
           (!apn_list || read_apns(apn_list, apns, &entry->subscription.apn_count));
}

struct loading {
    struct hss *hss;
    size_t overridden;
};

static bool load_entry(struct store *store, sqlite3_stmt *row, void *context)
{
    struct loading *loading = context;
    struct subscribed_apn apns[SUBSCRIBED_APNS_MAX];
    struct subscriber entry;
    struct error why;
    if (!read_entry(row, &entry, apns))
        return false;
    const struct subscriber *old = subscribers_entry(loading->hss, entry.imsi, entry.count > 1);
    loading->overridden += old && !old->built_in;
    return subscribers_put(loading->hss, &entry, &why) ||
           (why.kind != ERROR_INVALID &&
            refuse(&store->failure, why.kind, "the store %.200s: %s", store->path, why.text));
}

/* One that has nothing left to hide is dropped. */
static bool load_deletion(struct store *store, sqlite3_stmt *row, void *context)
{
    struct loading *loading = context;
    bool range = sqlite3_column_int(row, IS_RANGE);
    imsi_t imsi;
    if (!store_column_imsi(row, IMSI, &imsi))
        return false;
    struct subscriber *entry = subscribers_entry(loading->hss, imsi, range);
    if (entry) {
        loading->overridden += !entry->built_in;
        subscribers_remove(loading->hss, entry);
    } else {
        store_step(store, store_statement(store, DROP_DELETION, imsi, range));
    }
    return true;
}

bool store_load(struct store *store, struct hss *hss, size_t *overridden, struct error *error)
{
    struct loading loading = {hss, 0};
    *overridden = 0;
    if (!store)
        return true;
    store_begin(store, store);
    store_each_row(store, "SELECT imsi, is_range FROM deletions", load_deletion, &loading);
    store_each_row(store, "SELECT * FROM subscribers", load_entry, &loading);
    POOL_EACH(struct subscriber, entry, &hss->entries)
        marks_cover(store, entry);
    store_execute(store, "UPDATE runs SET count = count + 1");
    *overridden = loading.overridden;
    return store_commit(store, error);
}
