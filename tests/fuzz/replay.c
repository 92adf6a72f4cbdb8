/* Gives each target the inputs that once made it fail. It needs no libFuzzer. */
#include <stdio.h>

#include "tests/fuzz/fuzz.h"

int main(void)
{
    size_t total = 0;
    const struct target *target;
    for (size_t i = 0; (target = target_at(i)); i++) {
        char pattern[100];
        snprintf(pattern, sizeof pattern, "tests/fuzz/regressions/%s/*", target->name);
        fprintf(stderr, "%s\n", pattern);
        total += each_file(pattern, target->run);
    }
    printf("%zu inputs\n", total);
    return total == 0;
}
