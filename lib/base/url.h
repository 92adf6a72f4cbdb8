#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { PATH_VALUE_TEXT = 40 };

/* Decodes `size` characters of a URL. False if they are malformed, or do not fit. */
bool url_decode(const char *text, size_t size, char *decoded, size_t room);

/*
 * Whether a path fits a pattern such as "/v1/ues/{imsi}". The path ends at a question mark, and may
 * have one slash too many there. `values`, unless NULL, gets what stands for each {name}, decoded.
 */
bool url_path_matches(const char *pattern, const char *path, char (*values)[PATH_VALUE_TEXT]);
