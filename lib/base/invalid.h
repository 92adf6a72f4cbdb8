/* For code that checks a user's input. Each evaluates to false, so it can follow `return`. */
#pragma once

#include "lib/base/error.h"

/* These fill the `error` that is in scope. */
#define invalid(...) refuse(error, ERROR_INVALID, __VA_ARGS__)
#define invalid_at(pointer, ...) refuse_at(error, ERROR_INVALID, pointer, __VA_ARGS__)
#define invalid_member(lvalue, ...) refuse_member(error, ERROR_INVALID, lvalue, __VA_ARGS__)

/* These put a step in front of the error's pointer. */
static inline bool fault_at_key(struct error *error, const char *key)
{
    error_under_key(error, key);
    return false;
}

static inline bool fault_at_index(struct error *error, size_t index)
{
    error_under_index(error, index);
    return false;
}
