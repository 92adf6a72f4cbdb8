#pragma once

#include "lib/json/document.h"

/*
 * A place is an array of these, and `places` is that of the root. The children are an object or an
 * array of places, shaped like the value, or null.
 */
enum { PLACE_KEY_LINE, PLACE_LINE, PLACE_CHILDREN };
