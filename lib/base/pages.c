#include "lib/base/pages.h"

#include <stdint.h>
#include <sys/mman.h>

#include <sanitizer/asan_interface.h>

static size_t whole_pages(size_t size)
{
    return (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

void *pages_take(size_t size)
{
    size = whole_pages(size);
    uint8_t *mapped =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED)
        return NULL;
    size_t before = -(uintptr_t)mapped % HUGE_PAGE;
    if (before)
        munmap(mapped, before);
    munmap(mapped + before + size, HUGE_PAGE - before);
    madvise(mapped + before, size, MADV_HUGEPAGE);
    return mapped + before;
}

void pages_give(void *block, size_t size)
{
    if (!block)
        return;
    ASAN_UNPOISON_MEMORY_REGION(block, size);
    munmap(block, whole_pages(size));
}
