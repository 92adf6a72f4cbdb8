/* Why a call failed, in words that tell a user what to change. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

    /*
     * Protocol code knows no keys. It names the member of its arguments that is at fault, which
     * fields_locate turns into the pointer, and a topic, by which the API adds its own advice.
     */
    uintptr_t member; /* its address, which is only compared; or 0 */
    size_t member_size;
    const char *topic; /* or NULL */
};

/* These fill `error`, which may be NULL, and return false: `return refuse(error, ...);` */
bool error_set(struct error *error, enum error_kind kind, const char *pointer, const char *format,
               ...) PRINTF(4, 5);
#define refuse(error, kind, ...) refuse_at(error, kind, "", __VA_ARGS__)
#define refuse_at(error, kind, pointer, ...) failure(error_set(error, kind, pointer, __VA_ARGS__))
#define refuse_member(error, kind, lvalue, ...)                                                    \
    (error_set(error, kind, "", __VA_ARGS__),                                                      \
     failure(error_blame(error, &(lvalue), sizeof(lvalue))))
#define refuse_about(error, kind, topic, ...)                                                      \
    (error_set(error, kind, "", __VA_ARGS__), failure(error_about(error, topic)))
#define out_of_memory(error) refuse(error, ERROR_UNAVAILABLE, "out of memory")

/* These add to an error that has just been filled, and return false. */
bool error_blame(struct error *error, const void *member, size_t size);
bool error_about(struct error *error, const char *topic);

/* Lets the compiler and the analyser see that `refuse` is false. */
static inline bool failure(bool result UNUSED)
{
    return false;
}

/* Puts one step in front of the pointer, as an error travels up from a nested value. */
void error_under_key(struct error *error, const char *key);
void error_under_index(struct error *error, size_t index);
