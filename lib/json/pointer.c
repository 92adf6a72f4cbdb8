#include "lib/json/pointer.h"

#include "lib/base/macros.h"
#include "lib/base/text.h"

json_t *pointer_follow(json_t *root, const char *pointer)
{
    while (root && *pointer++ == '/') {
        char key[200];
        uint64_t index;
        size_t size = strcspn(pointer, "/");
        text_copy(key, MIN(size + 1, sizeof key), pointer);
        pointer += size;
        root = json_is_array(root) && text_to_uint(key, UINT32_MAX, &index)
                   ? json_array_get(root, index)
                   : json_object_get(root, key);
    }
    return root;
}
