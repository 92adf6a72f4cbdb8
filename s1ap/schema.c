#include "s1ap/schema.h"

/* A value inside the PDU struct is identified by its offset, so that the PDU may be copied. */
static uintptr_t place_of(const struct s1ap_pdu *pdu, const void *value)
{
    uintptr_t offset = (uintptr_t)value - (uintptr_t)pdu;
    return offset < sizeof *pdu ? offset : (uintptr_t)value;
}

struct s1ap_kept *s1ap_keep(struct s1ap_pdu *pdu, const struct s1ap_type *type, const void *value,
                            struct arena *arena)
{
    struct s1ap_kept *kept = arena_take(arena, sizeof *kept);
    if (kept) {
        *kept = (struct s1ap_kept){.next = pdu->kept, .type = type, .place = place_of(pdu, value)};
        pdu->kept = kept;
    }
    return kept;
}

const struct s1ap_kept *s1ap_kept_for(const struct s1ap_pdu *pdu, const struct s1ap_type *type,
                                      const void *value)
{
    static const struct s1ap_kept nothing;
    uintptr_t place = place_of(pdu, value);
    for (const struct s1ap_kept *kept = pdu->kept; kept; kept = kept->next)
        if (kept->place == place && kept->type == type)
            return kept;
    return &nothing;
}
