/*
 * 128-EEA1, 128-EIA1, 128-EEA3 and 128-EIA3, from libipsec-mb. Its calls return nothing, and leave
 * their output untouched at a length that they refuse, so lengths are checked here.
 */
#include "lib/security/family.h"

#ifdef HAVE_IPSEC_MB

#include <intel-ipsec-mb.h>

enum { IV_SIZE = 16, SNOW3G_OCTETS_MAX = UINT32_MAX / 8 };

/*
 * The library's function table: 200 kB that hold no state of ours, made on first use. It uses SSE,
 * since wider vectors gain nothing for one short buffer at a time.
 */
static IMB_MGR *get_manager(void)
{
    static IMB_MGR *manager;
    if (manager)
        return manager;
    IMB_MGR *made = alloc_mb_mgr(0);
    if (!made)
        return NULL;
    init_mb_mgr_sse(made);
    if (imb_get_errno(made) == 0)
        manager = made;
    else
        free_mb_mgr(made);
    return manager;
}

static IMB_MGR *manager_for(struct bytes octets, size_t max)
{
    return octets.size > 0 && octets.size <= max ? get_manager() : NULL;
}

static bool eea1(const struct algorithm_input *input, struct bytes text, uint8_t *out)
{
    IMB_MGR *manager = manager_for(text, SNOW3G_OCTETS_MAX);
    snow3g_key_schedule_t schedule;
    _Alignas(16) uint8_t iv[IV_SIZE];
    if (!manager || IMB_SNOW3G_INIT_KEY_SCHED(manager, input->key, &schedule) != 0 ||
        snow3g_f8_iv_gen(input->count, input->bearer, input->direction, iv) != 0)
        return false;
    /* The length is in octets, though the library's header says bits. */
    IMB_SNOW3G_F8_1_BUFFER(manager, &schedule, iv, text.data, out, text.size);
    return true;
}

static bool eia1(const struct algorithm_input *input, struct bytes message,
                 uint8_t mac[EIA_MAC_SIZE])
{
    IMB_MGR *manager = manager_for(message, SNOW3G_OCTETS_MAX);
    uint32_t fresh = (uint32_t)input->bearer << 27; /* TS 33.401 B.2.2 */
    snow3g_key_schedule_t schedule;
    _Alignas(16) uint8_t iv[IV_SIZE];
    uint32_t tag = 0;
    if (!manager || IMB_SNOW3G_INIT_KEY_SCHED(manager, input->key, &schedule) != 0 ||
        snow3g_f9_iv_gen(input->count, fresh, input->direction, iv) != 0)
        return false;
    IMB_SNOW3G_F9_1_BUFFER(manager, &schedule, iv, message.data, message.size * 8, &tag);
    memcpy(mac, &tag, EIA_MAC_SIZE);
    return true;
}

static bool eea3(const struct algorithm_input *input, struct bytes text, uint8_t *out)
{
    IMB_MGR *manager = manager_for(text, ZUC_OCTETS_MAX);
    _Alignas(16) uint8_t iv[IV_SIZE];
    if (!manager || zuc_eea3_iv_gen(input->count, input->bearer, input->direction, iv) != 0)
        return false;
    IMB_ZUC_EEA3_1_BUFFER(manager, input->key, iv, text.data, out, text.size);
    return true;
}

static bool eia3(const struct algorithm_input *input, struct bytes message,
                 uint8_t mac[EIA_MAC_SIZE])
{
    IMB_MGR *manager = manager_for(message, ZUC_OCTETS_MAX);
    _Alignas(16) uint8_t iv[IV_SIZE];
    uint32_t tag = 0;
    if (!manager || zuc_eia3_iv_gen(input->count, input->bearer, input->direction, iv) != 0)
        return false;
    IMB_ZUC_EIA3_1_BUFFER(manager, input->key, iv, message.data, message.size * 8, &tag);
    memcpy(mac, &tag, EIA_MAC_SIZE);
    return true;
}

const struct family snow3g_family = {"SNOW 3G", eea1, eia1};
const struct family zuc_family = {"ZUC", eea3, eia3};

#else

const struct family snow3g_family = {.cipher_name = "SNOW 3G"};
const struct family zuc_family = {.cipher_name = "ZUC"};

#endif
