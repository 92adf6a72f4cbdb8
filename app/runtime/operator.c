#include "app/runtime/operator.h"

#include <stdlib.h>

#include "sim/commands.h"

static void carry_out(const struct operator_requests *requests, struct operator_request request)
{
    struct sim_ue *ue = sim_find_ue(requests->sim, request.imsi);
    if (!ue || sim_ue_options(ue)->by_operator)
        return;
    struct error error;
    struct sim_detach_request off = {.switch_off = request.action == OPERATOR_SWITCH_OFF,
                                     .remove_power = request.action == OPERATOR_REMOVE_POWER};
    struct procedure *procedure =
        request.action == OPERATOR_SWITCH_ON
            ? sim_attach(ue, &(struct sim_attach_request){.force = true}, &error)
            : sim_detach(ue, &off, &error);
    if (!procedure)
        control_notice(requests->clock->control,
                       (struct subject){SIDE_SIM, NO_ENB, request.imsi, 0}, LEVEL_WARNING,
                       "operator", "%s", error.text);
}

static void carry_out_all(struct task *task)
{
    struct operator_requests *requests = CONTAINER_OF(task, struct operator_requests, task);
    protocol_clock_update(requests->clock);
    for (size_t i = 0; i < requests->count; i++)
        carry_out(requests, requests->items[i]);
    requests->count = 0;
}

/* For a real UE, the MME's notice is all there is to do. */
void operator_ask(struct operator_requests *requests, imsi_t imsi, enum operator_action action)
{
    if (!sim_find_ue(requests->sim, imsi))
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
    loop_defer(requests->clock->loop, &requests->task);
}

void operator_requests_destroy(struct operator_requests *requests)
{
    free(requests->items);
}
