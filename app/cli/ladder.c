#include "app/cli/ladder.h"

#include <ctype.h>

/* Columns. An S1AP arrow runs between the eNB and the MME, and a NAS arrow on to the UE. */
enum { UE = 0, ENB = 10, MME = 62 };

void ladder_write_head(FILE *out)
{
    fprintf(out, "%8s  %-*s%-*s%s\n", "ms", ENB - 1, "UE", MME - ENB, "eNB", "MME");
}

/* The NAS message says it all. */
static bool only_carries_nas(const struct event *event)
{
    return strcmp(event->name, "downlink-nas-transport") == 0 ||
           strcmp(event->name, "uplink-nas-transport") == 0;
}

static void write_rung(FILE *out, const struct event *event, usec origin)
{
    bool nas = event->type == EVENT_NAS;
    char line[MME + 2] = {0};
    size_t left = nas ? UE : ENB;
    memset(line, ' ', left);
    memset(line + left, nas ? '=' : '-', MME - left);
    line[UE] = line[left] = line[MME] = '|';
    if (event->direction == UPLINK)
        line[MME - 1] = '>';
    else
        line[left + 1] = '<';

    size_t size = MIN(strlen(event->name), MME - ENB - 6);
    char *label = line + ENB + 4;
    label[-1] = label[size] = ' ';
    for (size_t i = 0; i < size; i++) {
        char letter = event->name[i];
        label[i] = !nas ? letter : letter == '-' ? ' ' : toupper((unsigned char)letter);
    }
    fprintf(out, "%8.1f  %s\n", (double)(event->time - origin) / 1e3, line);
}

void ladder_write(FILE *out, const struct journal *journal, uint64_t after, usec origin)
{
    journal_catch_up(journal, &after);
    for (const struct event *event; (event = journal_find(journal, ++after));) {
        bool shown =
            event->type == EVENT_NAS || (event->type == EVENT_S1AP && !only_carries_nas(event));
        if (shown && event->side == SIDE_MME)
            write_rung(out, event, origin);
    }
}
