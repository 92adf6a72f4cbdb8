#include "app/runtime/emulator.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/api.h"
#include "app/runtime/observer.h"
#include "sim/commands.h"

static struct tai first_tai(const struct mme_config *config)
{
    return (struct tai){config->plmn, config->tacs.count ? config->tacs.items[0] : 1};
}

void emulator_follow_config(struct emulator *emulator)
{
    struct error error;
    emulator->sim->config.tai = first_tai(&emulator->mme->config);
    if (!user_plane_route_pools(emulator, &error))
        control_notice(&emulator->control, emulator_subject(emulator), LEVEL_ERROR, "tun", "%s",
                       error.text);
}

struct sim_ue *emulator_virtual_ue(struct emulator *emulator, imsi_t imsi, struct error *error)
{
    struct sim_ue *ue = sim_find_ue(emulator->sim, imsi);
    if (ue)
        return ue;
    struct sim_ue_options options;
    sim_ue_defaults(&options);
    const struct subscriber *subscriber =
        emulator->mme ? subscribers_find(&emulator->mme->subscribers, imsi) : NULL;
    if (subscriber)
        options.credentials = subscriber->credentials;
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

static bool open_mme(struct emulator *emulator, struct error *error)
{
    if (!links_listen(emulator, error))
        return blame("--s1 and --sctp-udp-port", error);
    if (!user_plane_open_gateway(emulator, error))
        return false;
    struct mme_hooks hooks = {
        .context = emulator,
        .send = links_send,
        .close = links_close,
        .send_gtpu = user_plane_send_to_enb,
        .to_host = emulator->settings.tun[0] ? user_plane_send_to_host : NULL,
        .ask_operator = operator_ask,
    };
    emulator->mme = mme_new(&emulator->control, &emulator->settings.config, &hooks, error);
    return emulator->mme && provisioning_open(emulator, error) &&
           user_plane_open_tun(emulator, error);
}

static bool open_sim(struct emulator *emulator, struct error *error)
{
    struct sim_config config = {.mme_count = emulator->mme ? 1 : emulator->settings.mmes.count,
                                .tai = first_tai(&emulator->settings.config)};
    if (!user_plane_open_enbs(emulator, &config.gtpu_address, error))
        return false;
    struct sim_hooks hooks = {
        .context = emulator,
        .connect = links_connect,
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
    load_driver_open(emulator);
    return emulator->sim && (!has_host || user_plane_open_tun(emulator, error));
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
    control_init(&emulator->control, time_of_day(), &random, observer_of(emulator));
    protocol_clock_start(&emulator->clock, &emulator->loop, &emulator->control.wheel);
    links_init(&emulator->links);
    drain_init(&emulator->drain);
    time_skip_init(&emulator->time_skip);
    reset_init(&emulator->reset);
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
    if (!open_core(emulator, error)) {
        free(emulator);
        return NULL;
    }
    /* The capture comes last, so that a second instance that cannot listen leaves the file alone.
     */
    if (observer_open(emulator, error) &&
        (!(parts & WITH_API) || guard_open(&emulator->guard, settings, error)) &&
        signals_catch(&emulator->signals, &emulator->loop, error) &&
        (!(parts & WITH_MME) || open_mme(emulator, error)) && open_sim(emulator, error) &&
        (!(parts & WITH_API) || api_open(emulator, error) || blame("--http", error)) &&
        observer_capture(emulator, error))
        return emulator;
    emulator_close(emulator);
    return NULL;
}

bool emulator_close(struct emulator *emulator)
{
    if (!emulator)
        return true;
    emulator->links.ending = true;
    api_close(emulator);
    load_driver_close(&emulator->load_driver);
    rules_clear(&emulator->control.rules);
    if (emulator->sim)
        sim_free(emulator->sim);
    if (emulator->mme)
        mme_free(emulator->mme);
    provisioning_close(&emulator->provisioning);
    guard_close(&emulator->guard);
    links_destroy(&emulator->links);
    user_plane_close(emulator);
    operator_requests_destroy(&emulator->operator_requests);
    protocol_clock_stop(&emulator->clock);
    control_destroy(&emulator->control);
    bool captured = observer_close(emulator);
    signals_close(&emulator->signals);
    loop_destroy(&emulator->loop);
    free(emulator);
    return captured;
}
