#include "app/runtime/api.h"

#include "app/cli/command.h"
#include "lib/json/values.h"
#include "rest/server/http.h"

static void update_clock(void *context)
{
    protocol_clock_update(&((struct emulator *)context)->clock);
}

static json_t *transports_json(unsigned transports)
{
    json_t *names = json_array();
    for (unsigned transport = TRANSPORT_KERNEL; transport <= TRANSPORT_UDP; transport *= 2)
        if (transports & transport)
            names = json_appended(names, json_string(transport_name(transport)));
    return names;
}

static json_t *status(void *context)
{
    const struct emulator *emulator = context;
    const struct settings *settings = &emulator->settings;
    const struct user_plane *plane = &emulator->user_plane;
    struct endpoint http = http_local(emulator->http);
    if (!emulator->mme)
        return json_pack("{so so so so so}", "http", endpoint_json(&http), "mme",
                         endpoint_json(&settings->mmes.items[0].address), "transports",
                         transports_json(settings->transports), "gtpu",
                         endpoint_json(&plane->enbs_local), "tun", text_json(settings->tun));
    const struct listener_options *s1 = listener_bound(emulator->links.listener);
    return json_pack("{so so so so? so so}", "http", endpoint_json(&http), "s1",
                     endpoint_json(&s1->local), "transports", transports_json(s1->transports),
                     "sctp_udp_port", s1->udp_port ? json_integer(s1->udp_port) : NULL, "gtpu",
                     endpoint_json(&plane->gateway_local), "tun", text_json(settings->tun));
}

static void configured(void *context)
{
    emulator_follow_config(context);
}

static bool is_virtual(void *context, imsi_t imsi)
{
    const struct emulator *emulator = context;
    return sim_find_ue(emulator->sim, imsi) || !links_have_real_enb(&emulator->links);
}

static bool make_virtual(void *context, imsi_t imsi, struct error *error)
{
    return emulator_virtual_ue(context, imsi, error) != NULL;
}

bool api_open(struct emulator *emulator, struct error *error)
{
    emulator->rest = rest_new(&(struct rest_backend){
        .loop = &emulator->loop,
        .control = &emulator->control,
        .mme = emulator->mme,
        .store = emulator->provisioning.store,
        .sim = emulator->sim,
        .loads = &emulator->load_driver.loads,
        .journal = &emulator->journal,
        .metrics = emulator->metrics,
        .version = mmemu_version,
        .context = emulator,
        .update_clock = update_clock,
        .status = status,
        .drain = drain_wait,
        .advance = time_skip_add,
        .reset = reset_begin,
        .await_forgetting = reset_await_forgetting,
        .configured = configured,
        .is_virtual = is_virtual,
        .make_virtual = make_virtual,
    });
    if (!emulator->rest)
        return out_of_memory(error);
    struct http_options options = {
        .local = emulator->settings.http,
        .idle_seconds = emulator->settings.idle_seconds,
        .tls_certificate = emulator->guard.certificate,
        .tls_key = emulator->guard.key,
        .check_access = access_check,
        .context = &emulator->guard.access,
    };
    emulator->http = http_start(emulator->rest, &options, error);
    return emulator->http != NULL;
}

void api_close(struct emulator *emulator)
{
    http_stop(emulator->http);
    rest_free(emulator->rest);
    emulator->http = NULL;
    emulator->rest = NULL;
}
