#include "control/trace/log.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "control/procedure.h"
#include "tests/unit/unit.h"

static struct loop loop;
static struct log lines;
static int ends[2];

/* Its writing end blocks, as standard error does. */
static void open_on_pipe(enum level level, enum log_format format)
{
    ck_assert(loop_init(&loop, NULL) && pipe(ends) == 0);
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    log_open(&lines, &loop, ends[1], level, format);
}

static const char *taken(void)
{
    static char text[1 << 17];
    ssize_t size = read(ends[0], text, sizeof text - 1);
    text[MAX(size, 0)] = '\0';
    return text;
}

static size_t count_lines(const char *text)
{
    size_t count = 0;
    for (; (text = strchr(text, '\n')); text++)
        count++;
    return count;
}

static void next_second(void)
{
    wheel_advance(&loop.wheel, loop.wheel.now + MILLISECONDS(1001));
}

static void notice(enum level level, const char *text)
{
    log_event(&lines, &(struct event){.type = EVENT_NOTICE,
                                      .enb = NO_ENB,
                                      .name = "test",
                                      .notice.level = level,
                                      .payload = bytes_of_text(text)});
}

TEST(a_line_has_the_imsi_and_the_cause)
{
    open_on_pipe(LEVEL_INFO, LOG_TEXT);
    struct event event = {.type = EVENT_PROCEDURE,
                          .time = SECONDS(86400) + 5,
                          .enb = 7,
                          .name = "attach",
                          .procedure = {1, 2500, RESULT_REJECTED, emm_cause(22)}};
    imsi_parse("001010000000001", &event.imsi);
    log_event(&lines, &event);
    log_event(&lines, &(struct event){.type = EVENT_NAS, .name = "attach-reject"});
    ck_assert_str_eq(taken(), "1970-01-02T00:00:00.000005Z info    mme imsi=001010000000001 enb=7 "
                              "procedure attach rejected, emm cause 22 congestion, after 2.5 ms\n");
}

TEST_ROWS(a_peers_text_cannot_forge_a_line, 2)
{
    static const char *const shown[] = {"a\\x0ab\\x1b\\xff\"", "a?b??\\\""};
    open_on_pipe(LEVEL_INFO, _i);
    notice(LEVEL_WARNING, "a\nb\x1b\xff\"");
    const char *text = taken();
    ck_assert_uint_eq(count_lines(text), 1);
    ck_assert_ptr_nonnull(strstr(text, shown[_i]));
}

TEST(a_flood_is_summed_up_and_does_not_hide_warnings)
{
    open_on_pipe(LEVEL_INFO, LOG_TEXT);
    for (int i = 0; i < LOG_RATE + 50; i++)
        notice(LEVEL_INFO, "");
    ck_assert_uint_eq(count_lines(taken()), LOG_RATE);
    next_second();
    ck_assert_ptr_nonnull(strstr(taken(), ": 50 lines were left out"));

    for (int i = 0; i < 1000; i++)
        notice(LEVEL_INFO, "");
    notice(LEVEL_WARNING, "");
    ck_assert_uint_eq(count_lines(taken()), 1);
    next_second();
    ck_assert_ptr_nonnull(strstr(taken(), ": 1000 lines were left out"));

    next_second();
    notice(LEVEL_INFO, "calm again");
    ck_assert_ptr_nonnull(strstr(taken(), "calm again"));
}

TEST(a_reader_that_stalls_or_leaves_holds_nothing_up)
{
    signal(SIGPIPE, SIG_IGN);
    open_on_pipe(LEVEL_DEBUG, LOG_TEXT);
    for (int i = 0; i < LOG_RATE_DEBUG; i++)
        notice(LEVEL_DEBUG, "more than a pipe holds, in all");
    next_second();
    size_t count = count_lines(taken());
    ck_assert_uint_lt(count, LOG_RATE_DEBUG);
    next_second();
    char summary[64];
    snprintf(summary, sizeof summary, ": %zu lines were left out", LOG_RATE_DEBUG - count);
    ck_assert_ptr_nonnull(strstr(taken(), summary));

    close(ends[0]);
    notice(LEVEL_ERROR, "nobody reads this");
    ck_assert_uint_eq(lines.left_out, 1);
}
