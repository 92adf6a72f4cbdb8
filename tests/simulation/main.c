/* The seeded simulation: see docs/testing.md. */
#include <getopt.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include <jansson.h>
#include <sanitizer/common_interface_defs.h>

#include "tests/simulation/allocator.h"
#include "tests/simulation/story.h"

static const char *program;
static uint64_t seed = 1;
static struct story_options options;
static struct story_totals totals;

static void say_how_to_repeat(void)
{
    fflush(stdout);
    fprintf(stderr,
            "in the world of seed %" PRIu64 ", at step %" PRIu64 ". To repeat it:\n"
            "  %s --seed %" PRIu64 " --steps 1 --trace%s%s\n",
            seed, totals.step_in_world, program, seed,
            options.failing_allocations ? " --failing-allocations" : "",
            options.api ? " --api" : "");
}

static void crashed(int number UNUSED)
{
    say_how_to_repeat();
}

static void report_crashes(void)
{
    struct sigaction action = {.sa_handler = crashed, .sa_flags = SA_RESETHAND};
#ifdef __SANITIZE_ADDRESS__
    __sanitizer_set_death_callback(say_how_to_repeat);
#else
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGFPE, &action, NULL);
#endif
    sigaction(SIGABRT, &action, NULL);
}

static void print_results(void)
{
    printf("%-30s", "procedure");
    for (int result = RESULT_SUCCESS; result < RESULT_COUNT; result++)
        printf("%10s", result_name(result));
    for (int type = 0; type < PROCEDURE_TYPE_COUNT; type++) {
        printf("\n%-30s", procedure_type_name(type));
        for (int result = RESULT_SUCCESS; result < RESULT_COUNT; result++)
            printf("%10" PRIu64, totals.results[type][result]);
    }
    printf("\n%" PRIu64 " steps in %" PRIu64 " worlds, %" PRIu64
           " failed allocations, digest %016" PRIx64 "\n",
           totals.steps, totals.worlds, allocations_failed(), totals.digest);
}

/* A run in which nothing succeeds would hold every invariant. */
static void require_variety(void)
{
    enum { STEPS_FOR_ALL_TYPES = 1000000 };
    signal(SIGABRT, SIG_DFL);
    for (int type = 0; type < PROCEDURE_TYPE_COUNT; type++)
        if (!totals.results[type][RESULT_SUCCESS] && totals.steps >= STEPS_FOR_ALL_TYPES)
            fail("no %s has succeeded", procedure_type_name(type));
    if (options.failing_allocations && !allocations_failed())
        fail("no allocation has failed");
}

static bool read_options(int count, char **arguments, uint64_t *steps)
{
    static const struct option known[] = {
        {"seed", required_argument, NULL, 's'}, {"steps", required_argument, NULL, 'n'},
        {"api", no_argument, NULL, 'a'},        {"failing-allocations", no_argument, NULL, 'f'},
        {"trace", no_argument, NULL, 't'},      {0},
    };
    for (int option; (option = getopt_long(count, arguments, "", known, NULL)) != -1;) {
        char *rest = "";
        if (option == 's' || option == 'n')
            *(option == 's' ? &seed : steps) = strtoull(optarg, &rest, 10);
        if (option == '?' || *rest)
            return false;
        options.api |= option == 'a';
        options.failing_allocations |= option == 'f';
        options.trace |= option == 't';
    }
    return optind == count;
}

int main(int count, char **arguments)
{
    uint64_t steps = 1000000;
    program = arguments[0];
    if (!read_options(count, arguments, &steps)) {
        fprintf(stderr,
                "Usage: %s [--seed N] [--steps N] [--api] [--failing-allocations] [--trace]\n",
                program);
        return 2;
    }
    json_set_alloc_funcs(malloc, free);
    report_crashes();
    for (; totals.steps < steps; seed++)
        tell_story(seed, &options, &totals);
    print_results();
    require_variety();
    return 0;
}
