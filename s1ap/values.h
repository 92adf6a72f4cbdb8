/* The codings of the forms that have no fields: numbers, strings and identities. */
#pragma once

#include "s1ap/per.h"
#include "s1ap/schema.h"

void s1ap_get_value(struct per_reader *in, const struct s1ap_field *field, void *value,
                    struct arena *arena);
void s1ap_put_value(struct per_writer *out, const struct s1ap_field *field, const void *value);
