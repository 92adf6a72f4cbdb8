#include "app/report/junit.h"
#include "app/report/load.h"

#include <stdlib.h>

/* Each check is a test case, and the first has the whole report as its output. */
void load_write_junit(FILE *out, const struct load *load)
{
    struct load_verdict verdict;
    struct report cases[COUNT_OF(verdict.checks)] = {0};
    char *whole = NULL;
    FILE *text = open_memstream(&whole, &(size_t){0});
    if (text) {
        load_write_text(text, load);
        fclose(text);
    }
    load_judge_whole(load, &verdict);
    for (size_t i = 0; i < verdict.count; i++) {
        struct load_check *check = &verdict.checks[i];
        cases[i] = (struct report){check->name, check->passed ? VERDICT_PASS : VERDICT_FAIL,
                                   i ? 0 : load_elapsed(load), .reasons = check->text,
                                   .listing = i ? check->text : whole};
    }
    junit_write(out, cases, verdict.count);
    free(whole);
}
