/*
 * The MME and the virtual side, wired to sockets, a clock, the trace and the API on one loop. A
 * subcommand picks the parts that it needs, and turns `loop`.
 */
#pragma once

#include "app/runtime/api.h"
#include "app/runtime/load_driver.h"
#include "app/runtime/reset.h"
#include "app/runtime/signals.h"

/* The virtual side is always there. Without WITH_MME, it connects to the settings' `mmes`. */
enum emulator_parts { WITH_MME = 1, WITH_API = 2 };

struct emulator {
    struct settings settings; /* as at start-up */
    struct loop loop;
    struct signals signals;
    struct control control;
    struct protocol_clock clock;
    struct observers observers;

    struct mme *mme; /* or NULL */
    struct hss hss;  /* empty without an MME */
    struct provisioning provisioning;
    struct sim *sim;
    struct load_driver load_driver;
    struct links links;
    struct user_plane user_plane;
    struct operator_requests operator_requests;

    struct api api;
    struct drain drain;
    struct time_skip time_skip;
    struct reset reset;
};

/* Listens before it returns. SIGINT and SIGTERM then set `loop.stopped`. NULL with the reason. */
struct emulator *emulator_open(const struct settings *settings, unsigned parts,
                               struct error *error);

/* False if the capture that was asked for could not be written to its end. Takes NULL. */
bool emulator_close(struct emulator *emulator);

/* A virtual UE with its subscriber's keys, and a first eNB; either is made only if need be. */
struct sim_ue *emulator_virtual_ue(struct emulator *emulator, imsi_t imsi, struct error *error);
