#include "app/cli/load_subscribers.h"

#include <stdlib.h>

#include "lib/base/invalid.h"

enum { LISTED_MAX = 4 * LOAD_UES_MAX };

static int compare(const void *one, const void *other)
{
    imsi_t first = *(const imsi_t *)one, second = *(const imsi_t *)other;
    return (first > second) - (first < second);
}

/* Counts what the plan may need of each entry, and lists it unless `imsis` is NULL. */
static uint64_t list(const struct batch *entries, const struct load_plan *plan, imsi_t *imsis)
{
    uint64_t count = 0;
    for (size_t i = 0; i < entries->count; i++) {
        imsi_t first = MAX(entries->items[i].imsi, plan->imsi);
        imsi_t end = MAX(first, entries->items[i].imsi + entries->items[i].count);
        uint64_t taken = plan->ues ? MIN(end - first, plan->ues) : end - first;
        for (uint64_t j = 0; imsis && j < taken; j++)
            imsis[count + j] = first + j;
        count += taken;
    }
    return count;
}

bool load_subscribers_read(struct load_subscribers *subscribers, const struct settings *settings,
                           struct load_plan *plan, struct error *error)
{
    if (!provisioning_read(&subscribers->file, settings, error))
        return false;
    uint64_t listed = list(&subscribers->file.given, plan, NULL), count = 0;
    if (listed > LISTED_MAX)
        return invalid("%s has too many subscribers: give --ues", settings->subscribers);
    imsi_t *imsis = subscribers->imsis = calloc(listed + 1, sizeof *imsis);
    if (!imsis)
        return out_of_memory(error);
    qsort(imsis, list(&subscribers->file.given, plan, imsis), sizeof *imsis, compare);
    for (uint64_t i = 0; i < listed; i++) /* entries may overlap */
        if (!count || imsis[i] != imsis[count - 1])
            imsis[count++] = imsis[i];
    if (count < MAX(plan->ues, 1))
        return invalid("%s has only %llu subscribers%s", settings->subscribers,
                       (unsigned long long)count, plan->imsi ? " from --imsi on" : "");
    plan->imsis = imsis;
    plan->imsi = imsis[0];
    plan->ues = plan->ues ? plan->ues : count;
    return true;
}

bool load_subscribers_put(const struct load_subscribers *subscribers, struct hss *hss,
                          struct error *error)
{
    const struct batch *entries = &subscribers->file.given;
    hss_init(hss, NULL);
    for (size_t i = 0; i < entries->count; i++)
        if (!subscribers_put(hss, &entries->items[i], error))
            return false;
    return true;
}

void load_subscribers_free(struct load_subscribers *subscribers)
{
    provisioning_close(&subscribers->file);
    free(subscribers->imsis);
}
