/* The list of the back-off timers and rate controls that a UE has been given. */
#include <stdlib.h>

#include "mme/conformance/judge.h"

/* A UE that asks for ever new APNs during congestion must not use up the memory. */
enum { LIMITS_MAX = 64 };

struct limit *limit_find(const struct ue *ue, enum limit_kind kind, const char *apn, uint8_t ebi)
{
    struct limit *limit = ue->judge ? ue->judge->limits : NULL;
    while (limit && (limit->kind != kind || limit->ebi != ebi || !nas_apn_equal(limit->apn, apn)))
        limit = limit->next;
    return limit;
}

struct limit *limit_add(struct ue *ue, enum limit_kind kind, const char *apn, uint8_t ebi)
{
    struct limit *limit = limit_find(ue, kind, apn, ebi);
    if (limit || !judge_of(ue))
        return limit;
    struct limit **end = &ue->judge->limits;
    size_t count = 0, size = strlen(apn) + 1;
    for (; *end; end = &(*end)->next)
        count++;
    if (count == LIMITS_MAX || !(limit = calloc(1, sizeof *limit + size)))
        return NULL;
    limit->kind = kind;
    limit->ebi = ebi;
    memcpy(limit->apn, apn, size);
    return *end = limit;
}

/* Unlinks and frees the limit at `*link` if it `goes`. Returns the link to look at next. */
static struct limit **remove_if(struct limit **link, bool goes)
{
    struct limit *limit = *link;
    if (!goes)
        return &limit->next;
    *link = limit->next;
    free(limit);
    return link;
}

void limits_remove(struct ue *ue, enum limit_kind kind, const char *apn)
{
    for (struct limit **link = ue->judge ? &ue->judge->limits : NULL; link && *link;)
        link = remove_if(link, (*link)->kind == kind && (!apn || nas_apn_equal((*link)->apn, apn)));
}

bool limit_is_in_force(const struct ue *ue, const struct limit *limit)
{
    if (limit->kind <= LIMIT_T3396)
        return judge_now(ue) - limit->since < limit->duration;
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer->state != BEARER_INACTIVE && (!limit->ebi || limit->ebi == bearer->pdn->ebi) &&
            nas_apn_equal(interned_text(bearer->pdn->apn), limit->apn))
            return true;
    return false;
}

void limits_remove_ended(struct ue *ue)
{
    for (struct limit **link = &ue->judge->limits; *link;)
        link = remove_if(link, !limit_is_in_force(ue, *link));
}
