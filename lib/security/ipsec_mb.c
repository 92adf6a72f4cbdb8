/*
 * The fast path of SNOW 3G and ZUC, from libipsec-mb. The library neither checks the CPU before it
 * uses an instruction, nor reports a length that it refuses, so both are checked here.
 */
#include "lib/security/family.h"

#ifdef HAVE_IPSEC_MB

#include <arpa/inet.h>
#include <intel-ipsec-mb.h>

#include "lib/base/macros.h"

enum { IV_SIZE = 16, SNOW3G_OCTETS_MAX = UINT32_MAX / 8, ZUC_OCTETS_MAX = 8188 };

/* The library's function table: 200 kB that hold no state of ours. NULL if it cannot be used. */
static IMB_MGR *manager;

static bool cpu_is_enough(void)
{
    return __builtin_cpu_supports("aes") && __builtin_cpu_supports("pclmul") &&
           __builtin_cpu_supports("ssse3") && __builtin_cpu_supports("sse4.1") &&
           __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("popcnt");
}

/* It uses SSE, since wider vectors gain nothing for one short buffer at a time. */
static IMB_MGR *new_manager(void)
{
    IMB_MGR *made = cpu_is_enough() ? alloc_mb_mgr(0) : NULL;
    if (!made)
        return NULL;
    init_mb_mgr_sse(made);
    if (imb_get_errno(made) == 0)
        return made;
    free_mb_mgr(made);
    return NULL;
}

static bool has_manager(void)
{
    static bool tried;
    if (!tried)
        manager = new_manager();
    tried = true;
    return manager;
}

static void eea1(const struct algorithm_input *input, struct bytes text, uint8_t *out)
{
    snow3g_key_schedule_t schedule;
    _Alignas(16) uint8_t iv[IV_SIZE];
    IMB_SNOW3G_INIT_KEY_SCHED(manager, input->key, &schedule);
    snow3g_f8_iv_gen(input->count, input->bearer, input->direction, iv);
    /* The length is in octets, though the library's header says bits. */
    IMB_SNOW3G_F8_1_BUFFER(manager, &schedule, iv, text.data, out, text.size);
}

static uint32_t eia1(const struct algorithm_input *input, struct bytes message)
{
    snow3g_key_schedule_t schedule;
    _Alignas(16) uint8_t iv[IV_SIZE];
    uint32_t tag = 0;
    IMB_SNOW3G_INIT_KEY_SCHED(manager, input->key, &schedule);
    snow3g_f9_iv_gen(input->count, bearer_alone(input), input->direction, iv);
    IMB_SNOW3G_F9_1_BUFFER(manager, &schedule, iv, message.data, message.size * 8, &tag);
    return ntohl(tag);
}

static void eea3(const struct algorithm_input *input, struct bytes text, uint8_t *out)
{
    _Alignas(16) uint8_t iv[IV_SIZE];
    zuc_eea3_iv_gen(input->count, input->bearer, input->direction, iv);
    IMB_ZUC_EEA3_1_BUFFER(manager, input->key, iv, text.data, out, text.size);
}

static uint32_t eia3(const struct algorithm_input *input, struct bytes message)
{
    _Alignas(16) uint8_t iv[IV_SIZE];
    uint32_t tag = 0;
    zuc_eia3_iv_gen(input->count, input->bearer, input->direction, iv);
    IMB_ZUC_EIA3_1_BUFFER(manager, input->key, iv, message.data, message.size * 8, &tag);
    return ntohl(tag);
}

static const struct fast_path {
    const struct family *portable;
    struct family fast;
    size_t size_max;
} fast_paths[] = {
    {&snow3g_family, {eea1, eia1}, SNOW3G_OCTETS_MAX},
    {&zuc_family, {eea3, eia3}, ZUC_OCTETS_MAX},
};

const struct family *ipsec_mb_accelerate(const struct family *portable, size_t size)
{
    for (size_t i = 0; i < COUNT_OF(fast_paths); i++) {
        const struct fast_path *path = &fast_paths[i];
        if (path->portable == portable && size > 0 && size <= path->size_max && has_manager())
            return &path->fast;
    }
    return portable;
}

#else

const struct family *ipsec_mb_accelerate(const struct family *portable, size_t size UNUSED)
{
    return portable;
}

#endif
