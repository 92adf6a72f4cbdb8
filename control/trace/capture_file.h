/* Copies the journal into a capture file, which is complete at the end of every loop turn. */
#pragma once

#include "control/trace/capture.h"
#include "lib/io/loop.h"

/* A zeroed one is closed, and may be given to every function. */
struct capture_file {
    struct pcapng pcapng;
    struct loop *loop;
    const struct journal *journal;
    enum side side;
    uint64_t after; /* the last event written */
    size_t pending; /* octets of the journal since then */
    struct task flush;
    int failure; /* the errno that ended the capture, or 0 */

    /* Optional: called once, from the loop, when the file takes no more. */
    void (*failed)(struct capture_file *capture);
};

/* Only one side's messages are written, since the other's are the same. */
bool capture_file_open(struct capture_file *capture, const char *path, struct loop *loop,
                       const struct journal *journal, enum side side, struct error *error);
void capture_file_close(struct capture_file *capture);

static inline bool capture_file_is_open(const struct capture_file *capture)
{
    return capture->pcapng.out != NULL;
}

/* Call before each append to the journal, so that no event is overwritten before it is saved. */
void capture_file_expect(struct capture_file *capture, const struct event *event);

/* Writes what the journal has gained. Call it before the journal is cleared. */
void capture_file_catch_up(struct capture_file *capture);

void capture_file_add_udp(struct capture_file *capture, const struct frame *frame,
                          struct bytes header, struct bytes payload);
