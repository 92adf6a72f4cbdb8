/* A modem names a bearer by a context identifier of its own: the <cid> of TS 27.007 10.1. */
#pragma once

#include "app/modem/modem.h"

/* With an `ebi` of 0, that of the first default bearer. */
bool context_of_bearer(struct modem *modem, unsigned ebi, unsigned *cid, struct error *error);

/* One that is neither defined nor active. */
bool context_find_free(struct modem *modem, unsigned *cid, struct error *error);
