#include "app/runtime/emulator.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/io/descriptors.h"
#include "sim/commands.h"

static struct tai first_tai(const struct mme_config *config)
{
    return (struct tai){config->plmns.items[0], config->tacs.count ? config->tacs.items[0] : 1};
}

/* Brings the other parts into line with the MME's configuration. */
static void follow_config(void *context)
{
    struct emulator *emulator = context;
    struct error error;
    emulator->sim->config.tai = first_tai(&emulator->mme->config);
    emulator->sim->config.plmns = emulator->mme->config.plmns;
    if (!user_plane_route_pools(&emulator->user_plane, &error))
        control_notice(&emulator->control, process_subject(emulator->mme), LEVEL_ERROR, "tun", "%s",
                       error.text);
}

struct sim_ue *emulator_virtual_ue(struct emulator *emulator, imsi_t imsi, struct error *error)
{
    struct sim_ue *ue = sim_find_ue(emulator->sim, imsi);
    if (ue)
        return ue;
    struct sim_ue_options options;
    sim_ue_defaults(&options);
    const struct subscriber *subscriber = subscribers_find(&emulator->hss, imsi);
    if (subscriber)
        sim_ue_take_keys(&options, &subscriber->credentials);
    struct sim_enb *enb = sim_default_enb(emulator->sim, error);
    return enb ? sim_add_ue(emulator->sim, imsi, &options, enb, error) : NULL;
}

/* Adds to the error of a port that is in use which flags choose it. Always false. */
static bool blame(const char *flags, struct error *error)
{
    size_t used = strlen(error->text);
    if (error->kind == ERROR_CONFLICT)
        snprintf(error->text + used, sizeof error->text - used, "; see %s", flags);
    return false;
}

/* Most hooks of the two sides are the user plane's, so that is the context of these two as well. */
static void ask_operator(void *plane, imsi_t imsi, enum operator_action action)
{
    operator_ask(&CONTAINER_OF(plane, struct emulator, user_plane)->operator_requests, imsi,
                 action);
}

static void *connect_enb(void *plane, struct sim_link *link, size_t mme)
{
    return links_connect(&CONTAINER_OF(plane, struct emulator, user_plane)->links, link, mme);
}

static bool open_mme(struct emulator *emulator, struct error *error)
{
    struct user_plane *plane = &emulator->user_plane;
    if (!links_listen(&emulator->links, error))
        return blame("--s1 and --sctp-udp-port", error);
    if (!user_plane_open_gateway(plane, &emulator->settings.config.s1u_address, error))
        return false;
    struct mme_hooks hooks = {
        .context = plane,
        .send = links_send,
        .close = links_close,
        .send_gtpu = user_plane_send_to_enb,
        .to_host = emulator->settings.tun[0] ? user_plane_send_to_host : NULL,
        .ask_operator = ask_operator,
    };
    emulator->mme =
        mme_new(&emulator->control, &emulator->hss, &emulator->settings.config, &hooks, error);
    emulator->links.mme = plane->mme = emulator->mme;
    if (!emulator->mme)
        return false;
    hss_init(&emulator->hss, emulator->mme->gateway);
    return provisioning_open(&emulator->provisioning, &emulator->settings, &emulator->hss,
                             &emulator->control, error) &&
           user_plane_open_tun(plane, error);
}

static bool open_sim(struct emulator *emulator, struct error *error)
{
    struct user_plane *plane = &emulator->user_plane;
    struct sim_config config = {.mme_count = emulator->mme ? 1 : emulator->settings.mmes.count,
                                .tai = first_tai(&emulator->settings.config),
                                .plmns = emulator->settings.config.plmns};
    if (!user_plane_open_enbs(plane, &config.gtpu_address, error))
        return false;
    struct sim_hooks hooks = {
        .context = plane,
        .connect = connect_enb,
        .send = links_send,
        .close = links_close,
        .send_gtpu = user_plane_send_to_gateway,
    };
    bool has_host = !emulator->mme && emulator->settings.tun[0];
    if (has_host) {
        hooks.host_address = user_plane_host_address;
        hooks.to_host = user_plane_send_to_host;
    }
    emulator->sim = sim_new(&emulator->control, &config, &hooks, error);
    emulator->operator_requests.sim = plane->sim = emulator->sim;
    load_driver_open(&emulator->load_driver, &emulator->clock, emulator->sim, &emulator->hss);
    return emulator->sim && (!has_host || user_plane_open_tun(plane, error));
}

static void update_clock(void *emulator)
{
    protocol_clock_update(&((struct emulator *)emulator)->clock);
}

static json_t *status(void *context)
{
    const struct emulator *emulator = context;
    return api_status(&emulator->api, &emulator->links, &emulator->user_plane);
}

static void drain(void *emulator, struct completion *completion)
{
    drain_wait(&((struct emulator *)emulator)->drain, completion);
}

static void advance(void *emulator, usec by, struct completion *completion)
{
    time_skip_add(&((struct emulator *)emulator)->time_skip, by, completion);
}

static void reset(void *emulator, bool forget_stored, struct completion *completion)
{
    reset_begin(&((struct emulator *)emulator)->reset, forget_stored, completion);
}

static bool await_forgetting(void *emulator, struct completion *completion)
{
    return reset_await_forgetting(&((struct emulator *)emulator)->reset, completion);
}

static bool is_virtual(void *context, imsi_t imsi)
{
    const struct emulator *emulator = context;
    return sim_find_ue(emulator->sim, imsi) || !links_have_real_enb(&emulator->links);
}

static bool make_virtual(void *emulator, imsi_t imsi, struct error *error)
{
    return emulator_virtual_ue(emulator, imsi, error) != NULL;
}

static bool open_api(struct emulator *emulator, struct error *error)
{
    emulator->time_skip =
        (struct time_skip){.stepper.drain = &emulator->drain, .clock = &emulator->clock};
    emulator->reset = (struct reset){
        .stepper.drain = &emulator->drain,
        .settings = &emulator->settings,
        .clock = &emulator->clock,
        .mme = emulator->mme,
        .sim = emulator->sim,
        .loads = &emulator->load_driver.loads,
        .provisioning = &emulator->provisioning,
        .observers = &emulator->observers,
        .time_skip = &emulator->time_skip,
        .operator_requests = &emulator->operator_requests,
        .configured = follow_config,
        .context = emulator,
    };
    struct rest_backend backend = {
        .loop = &emulator->loop,
        .control = &emulator->control,
        .mme = emulator->mme,
        .hss = &emulator->hss,
        .store = emulator->provisioning.store,
        .sim = emulator->sim,
        .loads = &emulator->load_driver.loads,
        .journal = &emulator->observers.journal,
        .metrics = emulator->observers.metrics,
        .version = mmemu_version,
        .context = emulator,
        .update_clock = update_clock,
        .status = status,
        .drain = drain,
        .advance = advance,
        .reset = reset,
        .await_forgetting = await_forgetting,
        .configured = follow_config,
        .is_virtual = is_virtual,
        .make_virtual = make_virtual,
    };
    if (!api_open(&emulator->api, &emulator->settings, &backend, error))
        return blame("--http", error);
    emulator->observers.rest = emulator->load_driver.rest = emulator->api.rest;
    return true;
}

/* What has to be there before anything can be closed. */
static bool open_core(struct emulator *emulator, struct error *error)
{
    struct random random;
    if (emulator->settings.has_seed)
        random_from_seed(&random, emulator->settings.seed);
    else if (!random_from_system(&random, error))
        return false;
    if (!loop_init(&emulator->loop, error))
        return false;
    control_init(&emulator->control, time_of_day(), &random, (struct observer){0});
    protocol_clock_start(&emulator->clock, &emulator->loop, &emulator->control);
    links_init(&emulator->links, &emulator->settings, &emulator->clock);
    emulator->user_plane = (struct user_plane){&emulator->settings, &emulator->clock,
                                               .capture = &emulator->observers.capture};
    emulator->operator_requests.clock = &emulator->clock;
    drain_init(&emulator->drain, &emulator->loop, &emulator->links, &emulator->user_plane,
               &emulator->operator_requests);
    return true;
}

struct emulator *emulator_open(const struct settings *settings, unsigned parts, struct error *error)
{
    struct emulator *emulator = calloc(1, sizeof *emulator);
    if (!emulator) {
        (void)out_of_memory(error);
        return NULL;
    }
    emulator->settings = *settings;
    descriptors_raise_limit();
    if (!open_core(emulator, error)) {
        free(emulator);
        return NULL;
    }
    /* The capture comes last, so that a second instance that cannot listen leaves the file alone.
     */
    if (observers_open(&emulator->observers, &emulator->settings, &emulator->loop,
                       &emulator->control, error) &&
        (!(parts & WITH_API) || guard_open(&emulator->api.guard, settings, error)) &&
        signals_catch(&emulator->signals, &emulator->loop, error) &&
        (!(parts & WITH_MME) || open_mme(emulator, error)) && open_sim(emulator, error) &&
        (!(parts & WITH_API) || open_api(emulator, error)) &&
        observers_capture(&emulator->observers, &emulator->loop, emulator->mme, error))
        return emulator;
    emulator_close(emulator);
    return NULL;
}

bool emulator_close(struct emulator *emulator)
{
    if (!emulator)
        return true;
    emulator->links.ending = true;
    api_close(&emulator->api);
    emulator->observers.rest = emulator->load_driver.rest = NULL;
    load_driver_close(&emulator->load_driver);
    rules_clear(&emulator->control.rules);
    if (emulator->sim)
        sim_free(emulator->sim);
    hss_destroy(&emulator->hss);
    mme_free(emulator->mme);
    provisioning_close(&emulator->provisioning);
    links_destroy(&emulator->links);
    user_plane_close(&emulator->user_plane);
    operator_requests_destroy(&emulator->operator_requests);
    protocol_clock_stop(&emulator->clock);
    control_destroy(&emulator->control);
    bool captured = observers_close(&emulator->observers);
    signals_close(&emulator->signals);
    loop_destroy(&emulator->loop);
    free(emulator);
    return captured;
}
