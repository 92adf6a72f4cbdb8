/* Usage: fuzzer --target=NAME [--seeds=FOLDER] [libFuzzer's arguments]. scripts/fuzz runs it. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/fuzz/fuzz.h"

int LLVMFuzzerInitialize(const int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const struct target *chosen;
static const char *seed_folder;

static void write_seed(struct bytes seed)
{
    static unsigned count;
    char path[4096];
    snprintf(path, sizeof path, "%s/seed-%u", seed_folder, count++);
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(seed.data, 1, seed.size, file) != seed.size || fclose(file) != 0)
        fail("cannot write %s", path);
}

static const char *value_of(const char *prefix, int count, char **arguments)
{
    for (int i = 1; i < count; i++)
        if (strncmp(arguments[i], prefix, strlen(prefix)) == 0)
            return arguments[i] + strlen(prefix);
    return NULL;
}

/* With no target it lists them. With a folder for seeds it only writes those. */
int LLVMFuzzerInitialize(const int *count, char ***arguments)
{
    const char *name = value_of("--target=", *count, *arguments);
    for (size_t i = 0; (chosen = target_at(i)) && !(name && strcmp(chosen->name, name) == 0); i++)
        if (!name)
            puts(chosen->name);
    if (!chosen && name)
        fprintf(stderr, "there is no target %s\n", name);
    if (!chosen)
        exit(name ? 2 : 0);
    json_object_seed(1);
    seed_folder = value_of("--seeds=", *count, *arguments);
    if (seed_folder) {
        harvest(chosen, write_seed);
        exit(0);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    chosen->run((struct bytes){data, size});
    return 0;
}
