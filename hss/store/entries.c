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
    MSISDN,
    TOPC,
    RES_BITS,
    KECCAK_ITERATIONS,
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

static void bind_keys(sqlite3_stmt *put, const struct credentials *credentials)
{
    const struct tuak *tuak = credentials->tuak;
    sqlite3_bind_text(put, ALGORITHM + 1, aka_algorithm_name(credentials->algorithm), -1,
                      SQLITE_STATIC);
    sqlite3_bind_blob(put, K + 1, credentials->k, AKA_KEY_SIZE, SQLITE_STATIC);
    sqlite3_bind_blob(put, OPC + 1, credentials->opc, AKA_KEY_SIZE, SQLITE_STATIC);
    sqlite3_bind_int(put, AMF + 1, credentials->amf);
    if (credentials->algorithm != AKA_TUAK)
        return;
    sqlite3_bind_blob(put, K + 1, tuak->k, tuak->k_size, SQLITE_STATIC);
    sqlite3_bind_blob(put, TOPC + 1, tuak->topc, TUAK_KEY_SIZE, SQLITE_STATIC);
    sqlite3_bind_int(put, RES_BITS + 1, 8 * tuak->res_size);
    sqlite3_bind_int(put, KECCAK_ITERATIONS + 1, tuak->iterations);
}

void store_put(struct store *store, const struct subscriber *entry)
{
    if (!store)
        return;
    char msisdn[MSISDN_TEXT];
    const struct subscription *subscription = &entry->subscription;
    sqlite3_stmt *put = store_statement(store, PUT_ENTRY, entry->imsi, entry->count > 1);
    char *apns = subscription->apn_count ? apns_text(subscription) : NULL;
    if (subscription->apn_count && !apns)
        store_fail(store, SQLITE_NOMEM);
    sqlite3_bind_int64(put, COUNT + 1, (int64_t)entry->count);
    bind_keys(put, &entry->credentials);
    if (entry->msisdn)
        sqlite3_bind_text(put, MSISDN + 1, msisdn_format(entry->msisdn, msisdn), -1, SQLITE_STATIC);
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

static bool read_key(sqlite3_stmt *row, enum column column, uint8_t *key, int size)
{
    const void *octets = sqlite3_column_blob(row, column);
    if (!octets || sqlite3_column_bytes(row, column) != size)
        return false;
    memcpy(key, octets, size);
    return true;
}

static bool read_choice(sqlite3_stmt *row, enum column column, int min, int max, int *value)
{
    bool is_null = sqlite3_column_type(row, column) == SQLITE_NULL;
    *value = is_null ? NOT_SET : sqlite3_column_int(row, column);
    return is_null || (*value >= min && *value <= max);
}

static bool read_tuak(sqlite3_stmt *row, struct tuak *tuak)
{
    int64_t res_bits = sqlite3_column_int64(row, RES_BITS);
    int64_t iterations = sqlite3_column_int64(row, KECCAK_ITERATIONS);
    bool is_long = sqlite3_column_bytes(row, K) == TUAK_KEY_SIZE;
    *tuak = (struct tuak){.k_size = is_long ? TUAK_KEY_SIZE : AKA_KEY_SIZE,
                          .res_size = res_bits / 8,
                          .iterations = iterations};
    return read_key(row, K, tuak->k, tuak->k_size) &&
           read_key(row, TOPC, tuak->topc, TUAK_KEY_SIZE) && tuak_res_fits_eps(tuak->res_size) &&
           8 * tuak->res_size == res_bits && iterations >= 1 && iterations <= UINT8_MAX;
}

static bool read_entry(sqlite3_stmt *row, struct subscriber *entry, struct subscribed_apn *apns,
                       struct tuak *tuak)
{
    const char *msisdn = (const char *)sqlite3_column_text(row, MSISDN);
    const char *name = (const char *)sqlite3_column_text(row, ALGORITHM);
    const char *apn_list = (const char *)sqlite3_column_text(row, APNS);
    enum aka_algorithm algorithm;
    if (!name || !aka_algorithm_parse(name, &algorithm))
        return false;
    *entry = (struct subscriber){
        .count = sqlite3_column_int64(row, COUNT),
        .credentials = {algorithm, .amf = sqlite3_column_int(row, AMF), .tuak = tuak},
        .sqn = sqlite3_column_int64(row, SQN),
        .subscription = {.qci = sqlite3_column_int(row, QCI), .apns = apns},
    };
    struct attach_policy *attach = &entry->subscription.attach;
    return store_column_imsi(row, IMSI, &entry->imsi) &&
           (!msisdn || msisdn_parse(msisdn, &entry->msisdn)) &&
           (algorithm == AKA_TUAK ? read_tuak(row, tuak)
                                  : read_key(row, K, entry->credentials.k, AKA_KEY_SIZE)) &&
           read_key(row, OPC, entry->credentials.opc, AKA_KEY_SIZE) &&
           read_choice(row, TEST_MODE, NO_TEST_MODE, UINT8_MAX, &attach->test_mode) &&
           read_choice(row, RELEASE, false, true, &attach->release) &&
           read_choice(row, COMBINED, 0, COMBINED_IF_VOICE_CENTRIC, &attach->combined) &&
           (!apn_list || read_apns(apn_list, apns, &entry->subscription.apn_count));
}

struct loading {
    struct hss *hss;
    size_t overridden;
};

/* All that the store replaces goes first, since an MSISDN may have moved to another entry. */
static bool make_way(struct store *store UNUSED, sqlite3_stmt *row, void *context)
{
    struct loading *loading = context;
    imsi_t imsi;
    if (!store_column_imsi(row, IMSI, &imsi))
        return false;
    struct subscriber *old =
        subscribers_entry(loading->hss, imsi, sqlite3_column_int(row, IS_RANGE));
    loading->overridden += old && !old->built_in;
    if (old && old->msisdn)
        subscribers_remove(loading->hss, old);
    return true;
}

static bool load_entry(struct store *store, sqlite3_stmt *row, void *context)
{
    struct loading *loading = context;
    struct subscribed_apn apns[SUBSCRIBED_APNS_MAX];
    struct subscriber entry;
    struct tuak tuak;
    struct error why;
    char imsi[IMSI_TEXT];
    if (!read_entry(row, &entry, apns, &tuak))
        return false;
    return subscribers_put(loading->hss, &entry, &why) ||
           (why.kind != ERROR_INVALID &&
            refuse(&store->failure, why.kind, "the store %.200s, at %s: %s", store->path,
                   imsi_format(entry.imsi, imsi), why.text));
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
    store_upgrade(store);
    store_each_row(store, "SELECT imsi, is_range FROM deletions", load_deletion, &loading);
    store_each_row(store, "SELECT imsi, is_range FROM subscribers", make_way, &loading);
    store_each_row(store, "SELECT * FROM subscribers", load_entry, &loading);
    POOL_EACH(struct subscriber, entry, &hss->entries)
        marks_cover(store, entry);
    store_execute(store, "UPDATE runs SET count = count + 1");
    *overridden = loading.overridden;
    return store_commit(store, error);
}
