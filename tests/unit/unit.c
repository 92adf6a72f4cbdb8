#include "tests/unit/unit.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "lib/base/hex.h"

static Suite *suite;

/* In memory that all processes see, since each test runs in a child of its own. */
static bool *corpus_missed;

struct scratch {
    struct scratch *next;
    uint8_t octets[];
};
static struct scratch *scratch;

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes(void);
int __lsan_is_turned_off(void);

static size_t heap_at_start;

static void start_test(void)
{
    heap_at_start = __sanitizer_get_current_allocated_bytes();
}

/* The search for leaks takes longer than most tests. One that freed all it took has none. */
int __lsan_is_turned_off(void)
{
    for (struct scratch *next; scratch; scratch = next) {
        next = scratch->next;
        free(scratch);
    }
    return __sanitizer_get_current_allocated_bytes() == heap_at_start;
}
#else
#define start_test NULL
#endif

static void *keep(size_t size)
{
    struct scratch *block = malloc(sizeof *block + size);
    if (!block)
        abort();
    block->next = scratch;
    scratch = block;
    return block->octets;
}

struct bytes hex(const char *text)
{
    size_t room = strlen(text) / 2;
    struct writer out = writer_on(keep(room), room);
    ck_assert_msg(hex_parse(text, &out), "not hex: %s", text);
    return written(&out);
}

const char *hex_of(struct bytes octets)
{
    return hex_format(octets, keep(HEX_SIZE(octets.size)));
}

static const char *shared_folder(void)
{
    const char *folder = getenv("MMEMU_SHARED");
    return folder ? folder : SOURCE_DIR "/../shared";
}

FILE *open_shared(const char *path)
{
    char full[PATH_MAX];
    snprintf(full, sizeof full, "%s/%s", shared_folder(), path);
    FILE *file = fopen(full, "r");
    if (!file)
        *corpus_missed = true;
    return file;
}

FILE *open_recording(const char *name)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, SOURCE_DIR "/tests/recordings/srsran/%s.txt", name);
    FILE *file = fopen(path, "r");
    ck_assert_msg(file, "cannot read %s", path);
    return file;
}

void unit_register(const char *file, const TTest *test, int rows)
{
    static const char *current_file;
    static TCase *current;
    if (!suite)
        suite = suite_create("mmemu");
    if (!current_file || strcmp(file, current_file) != 0) {
        const char *path = strstr(file, "tests/unit/") + strlen("tests/unit/");
        current_file = file;
        current = tcase_create(strchr(path, '/') + 1);
        tcase_set_timeout(current, 120);
        tcase_add_checked_fixture(current, start_test, NULL);
        suite_add_tcase(suite, current);
    }
    tcase_add_loop_test(current, test, 0, rows);
}

int main(void)
{
    corpus_missed = mmap(NULL, sizeof *corpus_missed, PROT_READ | PROT_WRITE,
                         MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (corpus_missed == MAP_FAILED)
        abort();
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    if (*corpus_missed)
        printf("SKIPPED: the optional corpus of others' messages is not in %s\n", shared_folder());
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
