#pragma once

#include <jansson.h>

/* What a JSON pointer such as "/bearers/0/ebi" leads to, or NULL. */
json_t *pointer_follow(json_t *root, const char *pointer);
