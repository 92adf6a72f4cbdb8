/* A device file: what a real UE can do, and how it is operated. docs/devices.md describes it. */
#pragma once

#include "app/modem/modem.h"
#include "app/scenario/scenario.h"
#include "lib/base/identity.h"

/* A zeroed one is a device about which nothing has been said. */
struct device {
    struct document document;
    const char *name;     /* or NULL */
    char imsi[IMSI_TEXT]; /* or empty */
    bool on_mme_clock;
    struct modem_settings at;
};

/* How one action gets done. */
struct means {
    bool impossible;
    const char *command; /* NULL for a person */
    usec timeout;
    bool is_by_modem; /* through the AT port, and then `command` means nothing */
    json_t *at;       /* the file's own commands for that; or NULL, for the standard's */
};

/* False if the file has mistakes. `complain` is then told of each. */
bool device_load(struct device *device, const char *path, scenario_complaint *complain);
void device_destroy(struct device *device);

/* JSON's true or false, or NULL if the file does not say. */
json_t *device_declares(const struct device *device, const char *capability);

/*
 * An action that the file does not name is done by standard AT commands, if they can carry its
 * `parameters` (which may be NULL), or else by `operator_command` (which may be empty).
 */
struct means device_means(const struct device *device, const char *action, json_t *parameters,
                          const char *operator_command);
