/* Text in XML and HTML. Whatever the octets are, the document stays well-formed UTF-8. */
#pragma once

#include <stdio.h>

#include "lib/base/usec.h"

/* For an element's content or an attribute's value in double quotes. */
void markup_write_text(FILE *out, const char *text, size_t size);

/* Writes `format` as it is, but each "%s" as the escaped text of the next argument, if not NULL. */
void markup_write(FILE *out, const char *format, ...);

/* Starts a page that may load nothing. It ends inside the <p> under the title, in <header>. */
void markup_write_head(FILE *out, const char *title, usec time);
