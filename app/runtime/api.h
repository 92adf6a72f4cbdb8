/* Puts the REST API on its port. */
#pragma once

#include "app/runtime/access.h"
#include "app/runtime/links.h"
#include "app/runtime/user_plane.h"
#include "rest/rest.h"
#include "rest/server/http.h"

struct api {
    struct guard guard; /* opened first, before anything listens */
    struct rest *rest;
    struct http *http;
    struct control *control;
    struct subject process; /* of its notices */
};

bool api_open(struct api *api, const struct settings *settings, const struct rest_backend *backend,
              struct error *error);
void api_close(struct api *api);

/* The listeners and transports, for /v1/status. */
json_t *api_status(const struct api *api, const struct links *links,
                   const struct user_plane *plane);
