/* The console: a page at /, and its files under /console. */
#include "rest/console/console.h"

#include "rest/handler.h"

/* The page runs only its own files, talks only to this server, and cannot be framed. */
static const char policy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'";

static const char *content_type_of(const char *name)
{
    static const char *const types[][2] = {
        {".html", "text/html; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".svg", "image/svg+xml"},
    };
    const char *extension = strrchr(name, '.');
    for (size_t i = 0; extension && i < COUNT_OF(types); i++)
        if (strcmp(extension, types[i][0]) == 0)
            return types[i][1];
    return "application/octet-stream";
}

static bool reply_file(struct request *request, const char *name, struct error *error)
{
    for (const struct console_file *file = console_files; file->name; file++) {
        if (strcmp(file->name, name) == 0) {
            request->reply.security_policy = policy;
            return reply_octets(request, content_type_of(name), *file->contents);
        }
    }
    return refuse(error, ERROR_NOT_FOUND, "the console has no file \"%s\"", name);
}

static bool get_page(struct request *request, struct error *error)
{
    return reply_file(request, "index.html", error);
}

static bool get_file(struct request *request, struct error *error)
{
    return reply_file(request, request->path_values[0], error);
}

const struct route console_routes[] = {
    {"GET", "/", get_page, 0, NULL},
    {"GET", "/console/{file}", get_file, 0, NULL},
    {0},
};
