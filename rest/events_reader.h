/* A request's place in the journal, and which events it wants. It is the request's state. */
#pragma once

#include "control/trace/journal.h"
#include "rest/handler.h"

struct event_filter {
    imsi_t imsi;                 /* or 0 */
    uint32_t enb;                /* or NO_ENB */
    unsigned types;              /* a bit for each */
    int side, direction;         /* or ANY_VALUE */
    char messages[512];          /* names with commas between them; empty for all */
    bool names_carried;          /* one of them may be piggybacked */
    struct condition *condition; /* on the fields of its one message, or NULL */
};

/* As a side, EACH_ONCE leaves out what the virtual side reports and an MME beside it does too. */
enum { ANY_VALUE = -1, EACH_ONCE = -2 };

struct events_reader {
    struct request *request;
    struct journal *journal;
    struct journal_waiter waiter;
    struct event_filter filter;
    uint64_t after;  /* every event up to this one has been looked at */
    uint64_t missed; /* events that were overwritten before that */
    uint64_t rewind; /* how many wanted events to step back over first */
    long budget;     /* of work, left in this turn */
};

extern const struct field events_query[], trace_query[];

/*
 * Reads the query, and makes the request's state: `size` octets that start with the reader. NULL,
 * with the reason, for a bad query.
 */
void *events_reader_open(struct request *request, size_t size, void (*release)(struct request *),
                         struct error *error);
void events_reader_close(struct request *request);

/* Call at the start of each step. */
void events_reader_begin_turn(struct events_reader *reader);

/* The number of the next wanted event; 0 at the journal's end, or once this turn's work is done. */
uint64_t events_reader_next(struct events_reader *reader);

static inline bool events_reader_is_at_end(const struct events_reader *reader)
{
    return !reader->rewind && reader->after >= journal_last(reader->journal);
}

/* Has the next event wake the request. */
void events_reader_wait(struct events_reader *reader);
