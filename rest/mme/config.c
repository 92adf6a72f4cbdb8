/* /v1/config */
#include "rest/mme/config.h"

#include "mme/mme.h"
#include "rest/handler.h"

static bool get_config(struct request *request, struct error *error UNUSED)
{
    return reply_json(request, 200, config_to_json(&request->backend->mme->config));
}

static bool patch_config(struct request *request, struct error *error)
{
    const struct rest_backend *backend = request->backend;
    struct mme_config config = backend->mme->config;
    if (!config_from_json(request->body, false, &config, error) ||
        !mme_configure(backend->mme, &config, error))
        return false;
    if (backend->configured)
        backend->configured(backend->context);
    return request_drain(request, get_config);
}

const struct route config_routes[] = {
    {"GET", "/v1/config", get_config, 0, NULL},
    {"PATCH", "/v1/config", patch_config, TAKES_BODY, NULL},
    {0},
};
