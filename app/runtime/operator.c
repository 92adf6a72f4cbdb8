#include "app/runtime/operator.h"

#include <stdlib.h>

#include "app/runtime/emulator.h"
#include "sim/commands.h"

static void carry_out(struct emulator *emulator, struct operator_request request)
{
    struct sim_ue *ue = sim_find_ue(emulator->sim, request.imsi);
    if (!ue)
        return;
    struct error error;
    struct sim_detach_request off = {.switch_off = request.action == OPERATOR_SWITCH_OFF,
                                     .remove_power = request.action == OPERATOR_REMOVE_POWER};
    struct procedure *procedure =
        request.action == OPERATOR_SWITCH_ON
            ? sim_attach(ue, &(struct sim_attach_request){.force = true}, &error)
            : sim_detach(ue, &off, &error);
    if (!procedure)
        control_notice(&emulator->control, (struct subject){SIDE_SIM, NO_ENB, request.imsi, 0},
                       LEVEL_WARNING, "operator", "%s", error.text);
}

static void carry_out_all(struct task *task)
{
    struct emulator *emulator = CONTAINER_OF(task, struct emulator, operator_requests.task);
    struct operator_requests *requests = &emulator->operator_requests;
    protocol_clock_update(&emulator->clock);
    for (size_t i = 0; i < requests->count; i++)
        carry_out(emulator, requests->items[i]);
    requests->count = 0;
}

/* For a real UE, the MME's notice is all there is to do. */
void operator_ask(void *context, imsi_t imsi, enum operator_action action)
{
    struct emulator *emulator = context;
    struct operator_requests *requests = &emulator->operator_requests;
    if (!sim_find_ue(emulator->sim, imsi))
        return;
    if (requests->count == requests->room) {
        size_t room = 2 * requests->room + 16;
        void *items = reallocarray(requests->items, room, sizeof *requests->items);
        if (!items)
            return; /* the MME's wait for the operator then times out */
        requests->items = items;
        requests->room = room;
    }
    requests->items[requests->count++] = (struct operator_request){imsi, action};
    requests->task.run = carry_out_all;
    loop_defer(&emulator->loop, &requests->task);
}

void operator_requests_destroy(struct operator_requests *requests)
{
    free(requests->items);
}
