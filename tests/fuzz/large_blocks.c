/*
 * Keeps the workspaces of one world for the next. Under ASan, mapping their megabytes anew takes
 * as long as all the rest of an input. Only the fuzzer is linked with this.
 */
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "lib/base/macros.h"

enum { LARGE = 4 << 20 };

static struct block {
    void *memory;
    size_t size;
    bool taken;
} blocks[4];

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void __real_free(void *memory), __wrap_free(void *memory);

void *__wrap_malloc(size_t size)
{
    for (size_t i = 0; size >= LARGE && i < COUNT_OF(blocks); i++) {
        struct block *block = &blocks[i];
        if (!block->memory)
            *block = (struct block){.memory = __real_malloc(size), .size = size};
        if (block->size == size && !block->taken) {
            block->taken = true;
            return block->memory;
        }
    }
    return __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    void *memory = count == 1 && size >= LARGE ? __wrap_malloc(size) : NULL;
    return memory ? memset(memory, 0, size) : __real_calloc(count, size);
}

void __wrap_free(void *memory)
{
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        if (blocks[i].memory == memory) {
            blocks[i].taken = false;
            return;
        }
    }
    __real_free(memory);
}
/* NOLINTEND(bugprone-reserved-identifier) */
