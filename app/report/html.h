/* The evidence of a run as one HTML page, which has no script and needs no other file. */
#pragma once

#include "app/scenario/runner.h"

/* A zeroed one is closed. */
struct html_report {
    FILE *page;
    FILE *sections; /* held back, as the summary stands before them */
    size_t count;
};

/* Creates the folder if need be, and index.html in it. */
bool html_report_open(struct html_report *html, const char *folder, struct error *error);

/* Call it as soon as the scenario has ended, while the journal still holds its messages. */
void html_report_add(struct html_report *html, struct runner *runner,
                     const struct scenario *scenario, const struct report *report);

/* `reports` are those that were added. */
void html_report_finish(struct html_report *html, const struct runner *runner,
                        const struct report *reports, size_t not_run);

/* False, with errno, if the page could not be written. */
bool html_report_close(struct html_report *html);
