/* A list of PLMNs, such as those that an MME serves or that a cell broadcasts. */
#pragma once

#include <stddef.h>

#include "lib/base/identity.h"

enum { PLMNS_MAX = 32 }; /* maxnoofPLMNsPerMME of TS 36.413 */

struct plmns {
    uint16_t count;
    struct plmn items[PLMNS_MAX];
};

bool plmns_hold(const struct plmns *list, struct plmn plmn);
bool plmns_equal(const struct plmns *a, const struct plmns *b);

/* The first item that is there for the second time, or NULL. */
const struct plmn *plmns_repeated(const struct plmns *list);

/* One that is in the list moves to its front. Any other takes the place of the first. */
void plmns_set_first(struct plmns *list, struct plmn plmn);

enum { PLMNS_TEXT = PLMNS_MAX * PLMN_TEXT };

/* "001-01,999-70", with none of them twice. */
bool plmns_parse(const char *text, struct plmns *list);
char *plmns_format(const struct plmns *list, char text[PLMNS_TEXT]);
