/* Why a call failed, in words that tell a user what to change. */
#pragma once

#include <stdbool.h>

#include "lib/base/macros.h"

enum error_kind {
    ERROR_NONE,
    ERROR_INVALID,     /* bad input */
    ERROR_NOT_FOUND,   /* no such thing */
    ERROR_CONFLICT,    /* not in this state */
    ERROR_TOO_LARGE,   /* input beyond a size limit */
    ERROR_UNAVAILABLE, /* out of memory, at a limit, or refused by the system */
};

struct error {
    enum error_kind kind;
    char text[384];
    char pointer[128]; /* RFC 6901 pointer to the field at fault, or empty */
};

/* These fill `error`, which may be NULL, and return false: `return refuse(error, ...);` */
bool error_set(struct error *error, enum error_kind kind, const char *pointer, const char *format,
               ...) PRINTF(4, 5);
#define refuse(error, kind, ...) refuse_at(error, kind, "", __VA_ARGS__)
#define refuse_at(error, kind, pointer, ...) failure(error_set(error, kind, pointer, __VA_ARGS__))
#define out_of_memory(error) refuse(error, ERROR_UNAVAILABLE, "out of memory")

/* Lets the compiler and the analyser see that `refuse` is false. */
static inline bool failure(bool result UNUSED)
{
    return false;
}

/* Puts one step in front of the pointer, as an error travels up from a nested value. */
void error_under_key(struct error *error, const char *key);
void error_under_index(struct error *error, size_t index);
