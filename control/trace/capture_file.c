#include "control/trace/capture_file.h"

#include <errno.h>

void capture_file_catch_up(struct capture_file *capture)
{
    if (!capture_file_is_open(capture))
        return;
    journal_catch_up(capture->journal, &capture->after);
    while (capture->after < journal_last(capture->journal))
        if (journal_find(capture->journal, ++capture->after)->side == capture->side)
            capture_event(&capture->pcapng, capture->journal, capture->after);
    capture->pending = 0;
}

static void flush(struct task *task)
{
    struct capture_file *capture = CONTAINER_OF(task, struct capture_file, flush);
    capture_file_catch_up(capture);
    if (fflush(capture->pcapng.out) == 0 && !ferror(capture->pcapng.out))
        return;
    capture->failure = errno ? errno : EIO;
    capture_file_close(capture);
    if (capture->failed)
        capture->failed(capture);
}

bool capture_file_open(struct capture_file *capture, const char *path, struct loop *loop,
                       const struct journal *journal, enum side side, struct error *error)
{
    *capture = (struct capture_file){.loop = loop,
                                     .journal = journal,
                                     .side = side,
                                     .after = journal_last(journal),
                                     .flush.run = flush};
    FILE *out = fopen(path, "wbe");
    if (out)
        pcapng_start(&capture->pcapng, out);
    if (out && fflush(out) == 0)
        return true;
    int reason = errno;
    capture_file_close(capture);
    return refuse(error, ERROR_INVALID, "cannot write the capture %s: %s", path, strerror(reason));
}

void capture_file_close(struct capture_file *capture)
{
    if (!capture_file_is_open(capture))
        return;
    capture_file_catch_up(capture);
    task_cancel(&capture->flush);
    if (fclose(capture->pcapng.out) != 0 && !capture->failure)
        capture->failure = errno;
    capture->pcapng.out = NULL;
}

void capture_file_expect(struct capture_file *capture, const struct event *event)
{
    if (!capture_file_is_open(capture))
        return;
    /* Flush before an S1AP event if possible: after it, its NAS may not be deciphered yet. */
    size_t max = capture->journal->size / (event->type == EVENT_S1AP ? 8 : 4);
    if (capture->pending > max)
        capture_file_catch_up(capture);
    capture->pending += sizeof *event + event->payload.size;
    loop_defer(capture->loop, &capture->flush);
}

void capture_file_add_udp(struct capture_file *capture, const struct frame *frame,
                          struct bytes header, struct bytes payload)
{
    if (!capture_file_is_open(capture))
        return;
    capture_file_catch_up(capture);
    pcapng_write_udp(&capture->pcapng, frame, header, payload);
    loop_defer(capture->loop, &capture->flush);
}
