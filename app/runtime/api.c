#include "app/runtime/api.h"

#include "app/runtime/observer.h"
#include "lib/json/values.h"

static json_t *transports_json(unsigned transports)
{
    json_t *names = json_array();
    for (unsigned transport = TRANSPORT_KERNEL; transport <= TRANSPORT_UDP; transport *= 2)
        if (transports & transport)
            names = json_appended(names, json_string(transport_name(transport)));
    return names;
}

json_t *api_status(const struct api *api, const struct links *links, const struct user_plane *plane)
{
    const struct settings *settings = links->settings;
    struct endpoint http = http_local(api->http);
    if (!links->listener)
        return json_pack("{so so so so so}", "http", endpoint_json(&http), "mme",
                         endpoint_json(&settings->mmes.items[0].address), "transports",
                         transports_json(settings->transports), "gtpu",
                         endpoint_json(&plane->enbs_local), "tun", text_json(settings->tun));
    const struct listener_options *s1 = listener_bound(links->listener);
    return json_pack("{so so so so? so so}", "http", endpoint_json(&http), "s1",
                     endpoint_json(&s1->local), "transports", transports_json(s1->transports),
                     "sctp_udp_port", s1->udp_port ? json_integer(s1->udp_port) : NULL, "gtpu",
                     endpoint_json(&plane->gateway_local), "tun", text_json(settings->tun));
}

static void warn_of_queue(void *context, const char *why)
{
    const struct api *api = context;
    control_notice(api->control, api->process, LEVEL_WARNING, "limit",
                   "new connections to the API have to wait: %s", why);
}

bool api_open(struct api *api, const struct settings *settings, const struct rest_backend *backend,
              struct error *error)
{
    api->control = backend->control;
    api->process = process_subject(backend->mme);
    api->rest = rest_new(backend);
    if (!api->rest)
        return out_of_memory(error);
    struct http_options options = {
        .local = settings->http,
        .idle_seconds = settings->idle_seconds,
        .tls_certificate = api->guard.certificate,
        .tls_key = api->guard.key,
        .check_access = access_check,
        .context = &api->guard.access,
        .warn = warn_of_queue,
        .warn_context = api,
    };
    api->http = http_start(rest_server(api->rest), &options, error);
    return api->http != NULL;
}

void api_close(struct api *api)
{
    http_stop(api->http);
    rest_free(api->rest);
    guard_close(&api->guard);
}
