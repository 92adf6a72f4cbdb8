/* From the member of a struct that an error blames, back to the key that a user wrote. */
#pragma once

#include "lib/json/field.h"

/* Sets the pointer if `fields` read that member into the struct at `target`. Returns false. */
bool fields_locate(const struct field *fields, uintptr_t target, struct error *error);
