/* The journal: as pages of JSON, as server-sent events, and as a capture. */
#include <inttypes.h>

#include "control/trace/capture.h"
#include "control/trace/event_json.h"
#include "rest/events_reader.h"

enum { PAGE_OCTETS_MAX = 2 << 20 };
#define KEEP_ALIVE SECONDS(15)

struct page {
    struct events_reader reader;
    json_t *items;
    size_t octets;
};

static void release_page(struct request *request)
{
    struct page *page = request->state;
    json_decref(page->items);
    events_reader_close(request);
}

static bool page_is_full(const struct request *request, const struct page *page)
{
    return json_array_size(page->items) >= request->limit || page->octets >= PAGE_OCTETS_MAX;
}

static bool send_page(struct request *request, const struct page *page)
{
    const struct events_reader *reader = &page->reader;
    char cursor[24];
    snprintf(cursor, sizeof cursor, "%" PRIu64, reader->after);
    return reply_json(request, 200,
                      json_pack("{sO ss? sI sI}", "items", page->items, "next",
                                events_reader_is_at_end(reader) ? NULL : cursor, "after",
                                (json_int_t)reader->after, "missed", (json_int_t)reader->missed));
}

static bool fill_page(struct request *request, struct error *error)
{
    struct page *page = request->state;
    struct events_reader *reader = &page->reader;
    events_reader_begin_turn(reader);
    for (uint64_t number; !page_is_full(request, page) && (number = events_reader_next(reader));) {
        if (json_array_append_new(page->items, event_json(reader->journal, number)) != 0)
            return out_of_memory(error);
        page->octets += journal_find(reader->journal, number)->payload.size;
    }
    bool has_items = json_array_size(page->items) > 0;
    bool out_of_time = request->alarmed && request->timeout > 0 && !reader->rewind;
    if (page_is_full(request, page) || out_of_time)
        return send_page(request, page);
    if (!events_reader_is_at_end(reader))
        return request_continue(request, fill_page);
    if (has_items || !request->has_timeout || request->timeout == 0 || request->alarmed)
        return send_page(request, page);
    events_reader_wait(reader);
    return request_wait(request, fill_page, error);
}

static bool list_events(struct request *request, struct error *error)
{
    struct page *page = events_reader_open(request, sizeof *page, release_page, error);
    if (!page)
        return false;
    page->items = json_array();
    if (!page->items)
        return out_of_memory(error);
    if (request->has_timeout && request->timeout > 0)
        request_set_alarm(request, request->timeout);
    return fill_page(request, error);
}

struct stream {
    struct events_reader reader;
    uint64_t left; /* events, until ?limit= is reached */
    usec deadline;
};

static bool write_event(FILE *out, const struct journal *journal, uint64_t number)
{
    json_t *json = event_json(journal, number);
    if (!json)
        return false;
    fprintf(out, "id: %" PRIu64 "\ndata: ", number);
    json_dumpf(json, out, JSON_COMPACT | JSON_REAL_PRECISION(12));
    fputs("\n\n", out);
    json_decref(json);
    return true;
}

static enum flow stream_part(struct request *request, FILE *out)
{
    struct stream *stream = request->state;
    struct events_reader *reader = &stream->reader;
    events_reader_begin_turn(reader);
    if (reader->missed)
        fprintf(out, "event: missed\nid: %" PRIu64 "\ndata: {\"missed\":%" PRIu64 "}\n\n",
                reader->after, reader->missed);
    reader->missed = 0;
    for (uint64_t number; stream->left && (number = events_reader_next(reader)); stream->left--)
        if (!write_event(out, reader->journal, number))
            return FLOW_END;

    usec time_left = stream->deadline - loop_now(request->backend->loop);
    if (!stream->left || time_left <= 0)
        return FLOW_END;
    if (request->alarmed) {
        fputs(":\n\n", out); /* a comment, which keeps proxies from closing the connection */
        request_set_alarm(request, MIN(time_left, KEEP_ALIVE));
    }
    if (!events_reader_is_at_end(reader))
        return FLOW_MORE;
    events_reader_wait(reader);
    return FLOW_WAIT;
}

static bool stream_events(struct request *request, struct error *error)
{
    struct stream *stream = events_reader_open(request, sizeof *stream, events_reader_close, error);
    if (!stream)
        return false;
    stream->left = json_object_get(request->query, "limit") ? request->limit : UINT64_MAX;
    stream->deadline =
        request->has_timeout ? loop_now(request->backend->loop) + request->timeout : NEVER;
    request_set_alarm(request, 0); /* so that the client sees at once that it is connected */
    return reply_stream(request, "text/event-stream", stream_part, error);
}

static bool get_events(struct request *request, struct error *error)
{
    bool streamed = strcasestr(request_header(request, "Accept"), "text/event-stream");
    return streamed ? stream_events(request, error) : list_events(request, error);
}

struct download {
    struct events_reader reader;
    struct pcapng file;
    uint64_t last; /* what comes after the request is not in it */
    bool started;
};

static enum flow trace_part(struct request *request, FILE *out)
{
    struct download *download = request->state;
    struct events_reader *reader = &download->reader;
    if (!download->started)
        pcapng_start(&download->file, out);
    download->started = true;
    download->file.out = out;
    events_reader_begin_turn(reader);
    for (uint64_t number; (number = events_reader_next(reader)) && number <= download->last;)
        capture_event(&download->file, reader->journal, number);
    return reader->after >= download->last ? FLOW_END : FLOW_MORE;
}

static bool get_trace(struct request *request, struct error *error)
{
    struct download *download =
        events_reader_open(request, sizeof *download, events_reader_close, error);
    if (!download)
        return false;
    download->reader.filter.types = 1U << EVENT_S1AP;
    download->reader.filter.side = request->backend->mme ? SIDE_MME : SIDE_SIM;
    download->last = journal_last(download->reader.journal);
    snprintf(request->reply.file_name, sizeof request->reply.file_name, "mmemu.pcapng");
    return reply_stream(request, "application/x-pcapng", trace_part, error);
}

const struct route event_routes[] = {
    {"GET", "/v1/events", get_events, TAKES_PAGE | TAKES_TIMEOUT, events_query},
    {"GET", "/v1/events/stream", stream_events, TAKES_PAGE | TAKES_TIMEOUT, events_query},
    {"GET", "/v1/trace.pcapng", get_trace, 0, trace_query},
    {0},
};
