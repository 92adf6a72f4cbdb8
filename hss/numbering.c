#include "hss/numbering.h"

#include "hss/subscribers.h"

static uint64_t key_of(msisdn_t msisdn)
{
    return msisdn & ~MSISDN_INTERNATIONAL;
}

static struct number_range numbers_of(const struct subscriber *entry)
{
    return (struct number_range){key_of(entry->msisdn), entry->imsi, entry->count};
}

static imsi_t imsi_in(const struct number_range *range, uint64_t key)
{
    return key - range->first < range->count ? range->imsi + (key - range->first) : 0;
}

void numbering_destroy(struct numbering *numbering)
{
    index_destroy(&numbering->singles);
    numbering->range_count = 0;
}

imsi_t numbering_find(const struct numbering *numbering, msisdn_t msisdn)
{
    imsi_t imsi = index_get(&numbering->singles, key_of(msisdn));
    for (size_t i = 0; !imsi && i < numbering->range_count; i++)
        imsi = imsi_in(&numbering->ranges[i], key_of(msisdn));
    return imsi;
}

/* `owner`, if it has the number `key` and `wanted` would give that to another IMSI; else 0. */
static imsi_t rival(const struct number_range *wanted, uint64_t key, imsi_t owner)
{
    imsi_t imsi = imsi_in(wanted, key);
    return imsi && imsi != owner ? owner : 0;
}

/* It goes through the wanted numbers or through those that are taken, whichever are fewer. */
static imsi_t rival_single(const struct index *singles, const struct number_range *wanted)
{
    imsi_t found = 0;
    uint64_t key, owner;
    if (wanted->count <= singles->count) {
        for (key = wanted->first; !found && key < wanted->first + wanted->count; key++)
            found = rival(wanted, key, index_get(singles, key));
    } else {
        for (uint64_t cursor = 0; !found && index_next(singles, &cursor, &key, &owner);)
            found = rival(wanted, key, owner);
    }
    return found;
}

static imsi_t rival_in_ranges(const struct numbering *numbering, const struct number_range *wanted)
{
    imsi_t found = 0;
    for (size_t i = 0; !found && i < numbering->range_count; i++) {
        const struct number_range *range = &numbering->ranges[i];
        uint64_t first_shared = MAX(range->first, wanted->first);
        if (wanted->count == 1 || range->imsi != wanted->imsi)
            found = rival(wanted, first_shared, imsi_in(range, first_shared));
    }
    return found;
}

bool numbering_check(const struct numbering *numbering, const struct subscriber *entry,
                     struct error *error)
{
    struct number_range wanted = numbers_of(entry);
    char text[IMSI_TEXT];
    if (!entry->msisdn)
        return true;
    imsi_t owner = rival_single(&numbering->singles, &wanted);
    return (!owner && !(owner = rival_in_ranges(numbering, &wanted))) ||
           refuse_member(error, ERROR_CONFLICT, entry->msisdn, "the subscriber %s has %s already",
                         imsi_format(owner, text),
                         entry->count > 1 ? "one of this range's MSISDNs" : "this MSISDN");
}

void numbering_remove(struct numbering *numbering, const struct subscriber *entry)
{
    if (entry->msisdn && entry->count == 1)
        index_remove(&numbering->singles, key_of(entry->msisdn));
    for (size_t i = 0; entry->count > 1 && i < numbering->range_count; i++)
        if (numbering->ranges[i].imsi == entry->imsi)
            numbering->ranges[i] = numbering->ranges[--numbering->range_count];
}

bool numbering_put(struct numbering *numbering, const struct subscriber *entry,
                   const struct subscriber *old)
{
    bool single = entry->count == 1;
    if (entry->msisdn && single &&
        !index_set(&numbering->singles, key_of(entry->msisdn), entry->imsi))
        return false;
    if (old && (!single || key_of(old->msisdn) != key_of(entry->msisdn)))
        numbering_remove(numbering, old);
    if (entry->msisdn && !single)
        numbering->ranges[numbering->range_count++] = numbers_of(entry);
    return true;
}
