#include "app/modem/contexts.h"

#include <string.h>

#include "app/modem/dialogue.h"

/* Modems keep 0 or 1 for the connection of the attach, even where they do not list it. */
enum { FIRST_FREE_CID = 2, CID_MAX = UINT8_MAX };

static const struct listing {
    const char *command, *name;
    size_t ebi_field; /* 0 if it lists definitions, which have no bearer */
} listings[] = {
    {"AT+CGCONTRDP", "+CGCONTRDP", 1},
    {"AT+CGSCONTRDP", "+CGSCONTRDP", 2},
    {"AT+CGDCONT?", "+CGDCONT", 0},
    {"AT+CGDSCONT?", "+CGDSCONT", 0},
};

bool context_of_bearer(struct modem *modem, unsigned ebi, unsigned *cid, struct error *error)
{
    struct at_fields fields;
    uint64_t listed_cid, listed_ebi;
    for (const struct listing *listing = listings; listing->ebi_field; listing++) {
        if (!dialogue_order(modem, listing->command, error))
            return false;
        for (size_t at = 0; at_next(modem->lines, &at, listing->name, &fields);) {
            if (at_number(&fields, 0, UINT16_MAX, &listed_cid) &&
                at_number(&fields, listing->ebi_field, UINT8_MAX, &listed_ebi) &&
                (!ebi || listed_ebi == ebi)) {
                *cid = (unsigned)listed_cid;
                return true;
            }
        }
    }
    if (!ebi)
        return refuse(error, ERROR_UNAVAILABLE, "the modem lists no active context");
    return refuse(error, ERROR_UNAVAILABLE, "the modem lists no context with the bearer %u", ebi);
}

bool context_find_free(struct modem *modem, unsigned *cid, struct error *error)
{
    struct at_fields fields;
    bool is_taken[CID_MAX + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(listings); i++) {
        if (!dialogue_ask(modem, listings[i].command, error))
            return false;
        uint64_t listed;
        for (size_t at = 0; at_next(modem->lines, &at, listings[i].name, &fields);)
            if (at_number(&fields, 0, CID_MAX, &listed))
                is_taken[listed] = true;
    }
    for (*cid = FIRST_FREE_CID; *cid <= CID_MAX; ++*cid)
        if (!is_taken[*cid])
            return true;
    return refuse(error, ERROR_UNAVAILABLE, "the modem has no free context identifier");
}
