/* An association's states, its send queue, and the reassembly of its messages. */
#include "lib/sctp/association.h"

#include <errno.h>
#include <stdlib.h>

enum {
    READS_PER_TURN = 2048,
    OCTETS_PER_TURN = 1024 * 1024,
    READ_SIZE = 32 * 1024,
    QUEUE_LONG = 4 * 1024 * 1024,
    QUEUE_MAX = 256 * 1024 * 1024,
    CLOSING_SECONDS = 30,
};

/* Stands before each message in the queue. */
struct queued {
    uint32_t size;
    uint16_t stream;
};

static const struct {
    enum association_end end;
    const char *reason;
} endings[] = {
    [LINK_CLOSED] = {ASSOCIATION_CLOSED, "the peer shut the association down"},
    [LINK_ABORTED] = {ASSOCIATION_ABORTED, "the peer aborted the association"},
    [LINK_REFUSED] = {ASSOCIATION_ABORTED, "the peer is gone (ICMP unreachable)"},
    [LINK_SILENT] = {ASSOCIATION_LOST, "the peer stopped answering"},
};

enum link_news link_news_of_errno(int number)
{
    if (number == EAGAIN || number == EINTR)
        return LINK_IDLE;
    if (number == ECONNRESET || number == ECONNREFUSED || number == EPIPE)
        return LINK_ABORTED;
    return number == ENOPROTOOPT ? LINK_REFUSED : LINK_SILENT;
}

void association_set_link(struct association *association, struct link *link)
{
    if (association->link)
        association->link->ops->release(association->link);
    association->link = link;
    if (!link)
        return;
    link->association = association;
    association->info.transport = link->transport;
    association->info.local = link->local;
    association->info.peer = link->peer;
}

static void empty_queue(struct association *association)
{
    octet_buffer_free(&association->queue);
    association->info.queued = 0;
}

static void send_queue(struct association *association)
{
    struct link *link = association->link;
    while (association->info.queued) {
        struct reader in = reader_on(octet_buffer_content(&association->queue));
        struct queued header;
        read_into(&in, &header, sizeof header);
        struct bytes message = read_bytes(&in, header.size);
        int problem = link->ops->send(link, header.stream, message, in.left > 0);
        if (problem == EAGAIN || problem == ENOBUFS || problem == ENOMEM)
            return;
        if (problem) {
            /* Any other error means that the association is ending. The next read reports why. */
            if (problem == EMSGSIZE)
                association->fault = "a message was too large for the send buffer";
            empty_queue(association);
            return;
        }
        association->info.queued -= header.size;
        octet_buffer_consume(&association->queue, sizeof header + header.size);
    }
}

static void retire(struct association *association)
{
    association->state = STATE_GONE;
    association_set_link(association, NULL);
    task_cancel(&association->task);
    timer_stop(&association->deadline);
    list_remove(&association->node);
}

void association_free(struct association *association)
{
    octet_buffer_free(&association->queue);
    octet_buffer_free(&association->gathered);
    free(association->attempts);
    free(association);
}

void association_finish(struct association *association, enum association_end end,
                        const char *reason)
{
    bool known = association->state == STATE_UP || association->attempts || association->awaited;
    retire(association);
    if (known)
        association->handlers->down(association->context, association, end, reason);
}

static void come_up(struct association *association, uint16_t streams)
{
    timer_stop(&association->deadline);
    free(association->attempts);
    association->attempts = NULL;
    association->state = STATE_UP;
    association->info.local = association->link->local;
    association->info.peer = association->link->peer;
    association->info.streams = streams;
    if (association->handlers->up(association->context, association) || !association->link)
        return;
    send_queue(association);
    retire(association);
}

/* RFC 9260 5.2.4.1. Messages that were queued before the peer restarted are discarded. */
static void restart(struct association *association, uint16_t streams)
{
    if (association->state != STATE_UP) {
        if (association->awaited)
            association_finish(association, ASSOCIATION_ABORTED, "the peer restarted");
        else
            retire(association);
        return;
    }
    association->state = STATE_STARTING;
    association->handlers->down(association->context, association, ASSOCIATION_RESTARTED,
                                "the peer restarted");
    if (association->state != STATE_STARTING)
        return;
    empty_queue(association);
    octet_buffer_free(&association->gathered);
    association->message_size = 0;
    association->info.sent = association->info.received = 0;
    if (association->listener)
        association->user = NULL;
    come_up(association, streams);
}

static void deliver(struct association *association, uint16_t stream, struct bytes message)
{
    association->info.received++;
    if (association->listener)
        listener_count_message(association->listener);
    association->handlers->message(association->context, association, stream, message);
}

static void gather(struct association *association, const struct link_input *input, bool is_last)
{
    if (is_last && association->message_size == 0) {
        deliver(association, input->stream, (struct bytes){input->buffer, input->size});
        return;
    }
    size_t size = association->message_size += input->size;
    if (size <= ASSOCIATION_MESSAGE_MAX) {
        uint8_t *space = octet_buffer_extend(&association->gathered, input->size);
        if (!space) {
            association_finish(association, ASSOCIATION_LOST, "out of memory");
            return;
        }
        memcpy(space, input->buffer, input->size);
    }
    if (!is_last)
        return;
    if (size <= ASSOCIATION_MESSAGE_MAX)
        deliver(association, input->stream, octet_buffer_content(&association->gathered));
    else if (association->handlers->discarded)
        association->handlers->discarded(association->context, association, size);
    octet_buffer_free(&association->gathered);
    association->message_size = 0;
}

static void read_once(struct association *association)
{
    uint8_t buffer[READ_SIZE];
    struct link_input input = {.buffer = buffer, .room = sizeof buffer};
    enum link_news news = association->link->ops->receive(association->link, &input);
    association->info.backlog += input.size;
    if (news == LINK_IDLE)
        association->readable = false;
    else if ((news == LINK_PART || news == LINK_MESSAGE) && association->state == STATE_UP)
        gather(association, &input, news == LINK_MESSAGE);
    else if (news == LINK_UP && association->state == STATE_STARTING)
        come_up(association, input.streams);
    else if (news == LINK_RESTARTED)
        restart(association, input.streams);
    else if (news >= LINK_CLOSED && association->attempts)
        connect_attempt_failed(association, news);
    else if (news >= LINK_CLOSED)
        association_finish(association, endings[news].end, endings[news].reason);
}

/* A long send queue pauses reading, but only at a listener: both ends pausing would deadlock. */
static bool may_read(const struct association *association)
{
    return association->link && !(association->listener && association->state == STATE_UP &&
                                  association->info.queued > QUEUE_LONG);
}

static void read_input(struct association *association)
{
    if (association->turn != loop_now(association->loop))
        association->info.backlog = 0;
    association->turn = loop_now(association->loop);
    size_t max = association->info.backlog + OCTETS_PER_TURN;
    for (int reads = 0; reads < READS_PER_TURN && association->info.backlog < max; reads++) {
        if (!association->readable || !may_read(association))
            return;
        read_once(association);
    }
}

static void plan_next_turn(struct association *association)
{
    struct link *link = association->link;
    if (association->state == STATE_DRAINING && !association->info.queued) {
        association->state = STATE_SHUTTING_DOWN;
        link->ops->shut_down(link);
    }
    if (link->ops->await)
        link->ops->await(link, (may_read(association) ? LOOP_READ : 0) |
                                   (association->info.queued ? LOOP_WRITE : 0));
    task_cancel(&association->task);
    if (!association->readable || !may_read(association))
        return;
    loop_yield(association->loop, &association->task);
    if (association->listener)
        listener_fall_behind(association->listener);
}

static void serve(struct task *task)
{
    struct association *association = CONTAINER_OF(task, struct association, task);
    association->serving = true;
    read_input(association);
    if (association->link)
        send_queue(association);
    if (association->link && association->fault)
        association_finish(association, ASSOCIATION_LOST, association->fault);
    association->serving = false;
    if (association->link)
        plan_next_turn(association);
    else
        association_free(association);
}

struct association *association_new(struct loop *loop, const struct association_handlers *handlers,
                                    void *context)
{
    struct association *association = malloc(sizeof *association);
    if (association)
        *association = (struct association){
            .loop = loop, .handlers = handlers, .context = context, .task.run = serve};
    return association;
}

void association_wake(struct association *association)
{
    association->readable = true;
    loop_defer(association->loop, &association->task);
}

bool association_send(struct association *association, uint16_t stream, struct bytes message)
{
    if (association->state != STATE_UP || association->fault || message.size == 0 ||
        stream >= association->info.streams)
        return false;
    loop_defer(association->loop, &association->task);
    if (message.size > QUEUE_MAX - association->info.queued) {
        association->fault = "the peer does not read what is sent to it";
        return false;
    }
    struct queued header = {(uint32_t)message.size, stream};
    uint8_t *space = octet_buffer_extend(&association->queue, sizeof header + message.size);
    if (!space) {
        association->fault = "out of memory";
        return false;
    }
    memcpy(space, &header, sizeof header);
    memcpy(space + sizeof header, message.data, message.size);
    association->info.queued += message.size;
    association->info.sent++;
    return true;
}

static void on_closing_deadline(void *loop UNUSED, struct timer *timer)
{
    association_abort(CONTAINER_OF(timer, struct association, deadline));
}

void association_close(struct association *association)
{
    if (!association || association->state != STATE_UP) {
        association_abort(association);
        return;
    }
    association->state = STATE_DRAINING;
    timer_start(&association->loop->wheel, &association->deadline, SECONDS(CLOSING_SECONDS),
                on_closing_deadline);
    loop_defer(association->loop, &association->task);
}

void association_shut_down(struct association *association)
{
    if (association->state != STATE_UP)
        return;
    association->state = STATE_DRAINING;
    association->awaited = true;
    loop_defer(association->loop, &association->task);
}

void association_abort(struct association *association)
{
    if (!association || association->state == STATE_GONE)
        return;
    if (association->state != STATE_STARTING)
        send_queue(association);
    retire(association);
    if (!association->serving)
        association_free(association);
}

const struct association_info *association_info(const struct association *association)
{
    return &association->info;
}

void association_set_user(struct association *association, void *user)
{
    association->user = user;
}

void *association_user(const struct association *association)
{
    return association->user;
}
