/* A slow UE: its answers wait, and its other messages queue behind them to keep the NAS COUNT. */
#include "sim/ue/ue.h"

struct sim_late_pdu {
    struct sim_late_pdu *next;
    usec due;
    size_t size;
    uint8_t octets[];
};

static void send_due(void *control, struct timer *timer)
{
    struct sim_extras *extras = CONTAINER_OF(timer, struct sim_extras, late_timer);
    struct sim_ue *ue = extras->ue;
    while (extras->late && extras->late->due <= vue_now(ue)) {
        struct sim_late_pdu *late = extras->late;
        extras->late = late->next;
        radio_send_nas(ue->connection, (struct bytes){late->octets, late->size});
        free(late);
    }
    if (extras->late)
        timer_start(&((struct control *)control)->wheel, timer, extras->late->due - vue_now(ue),
                    send_due);
    sim_settle(ue->sim);
}

bool vue_send_late(struct sim_ue *ue, struct bytes pdu)
{
    usec delay = ue->answering ? sim_ue_options(ue)->answer_delay : 0;
    if (!delay && !(ue->extras && ue->extras->late))
        return false;
    struct sim_late_pdu *late = vue_extras(ue) ? malloc(sizeof *late + pdu.size) : NULL;
    if (!late)
        return false;
    *late = (struct sim_late_pdu){NULL, vue_now(ue) + delay, pdu.size};
    memcpy(late->octets, pdu.data, pdu.size);
    struct sim_late_pdu **place = &ue->extras->late;
    if (!*place)
        timer_start(&ue->sim->control->wheel, &ue->extras->late_timer, delay, send_due);
    while (*place)
        place = &(*place)->next;
    *place = late;
    return true;
}

void vue_drop_late(struct sim_ue *ue)
{
    if (!ue->extras)
        return;
    timer_stop(&ue->extras->late_timer);
    while (ue->extras->late) {
        struct sim_late_pdu *late = ue->extras->late;
        ue->extras->late = late->next;
        free(late);
    }
}
