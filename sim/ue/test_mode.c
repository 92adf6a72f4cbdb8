/* Test mode and the test loops A, B and G: TS 36.509 5.3 and 5.4. */
#include "sim/ue/ue.h"

/* How many octets a loop can buffer during its delay. */
enum { LOOP_BUFFER = 60000 };

struct sim_loop {
    struct sim_ue *ue;
    struct nas_loop_scaling scaling;
    uint8_t repetitions;
    usec delay; /* it applies once, from the first packet on */
    struct timer timer;
    struct writer held; /* for each packet its EBI, its size in two octets, and itself */
    uint8_t buffer[];
};

static const char *mode_name(int mode)
{
    const char *name =
        mode == SIM_NO_TEST_MODE ? "off" : choice_name(nas_test_loop_mode_names, mode);
    return name ? name : "unknown";
}

static void set_mode(struct sim_ue *ue, const char *machine, int8_t *state, int8_t mode)
{
    if (*state != mode)
        vue_report_state(ue, 0, machine, mode_name(*state), mode_name(mode));
    *state = mode;
}

static void open_loop(struct sim_ue *ue)
{
    set_mode(ue, "test-loop", &ue->test_loop, SIM_NO_TEST_MODE);
    if (!ue->extras || !ue->extras->loop)
        return;
    timer_stop(&ue->extras->loop->timer);
    free(ue->extras->loop);
    ue->extras->loop = NULL;
}

void vue_leave_test_mode(struct sim_ue *ue)
{
    open_loop(ue);
    set_mode(ue, "test-mode", &ue->test_mode, SIM_NO_TEST_MODE);
}

/* 5.3.2.3 leaves open what a UE with a default bearer does. This one enters test mode. */
void vue_on_activate_test_mode(struct sim_ue *ue, const struct sim_downlink *in)
{
    if (!vue_has_fault(ue, FAULT_IGNORES_TEST_MODE))
        set_mode(ue, "test-mode", &ue->test_mode, in->message.activate_test_mode.mode & INT8_MAX);
    vue_send(ue, &(struct nas_message){.type = NAS_ACTIVATE_TEST_MODE_COMPLETE});
}

/* 5.3.3.3 */
void vue_on_deactivate_test_mode(struct sim_ue *ue, const struct sim_downlink *in UNUSED)
{
    if (!vue_has_fault(ue, FAULT_STAYS_IN_TEST_MODE))
        vue_leave_test_mode(ue);
    vue_send(ue, &(struct nas_message){.type = NAS_DEACTIVATE_TEST_MODE_COMPLETE});
}

/* 5.4.2.3. Outside test mode, or with no bearer, the request goes unanswered. */
void vue_on_close_test_loop(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_close_ue_test_loop *request = &in->message.close_ue_test_loop;
    if (ue->test_mode == SIM_NO_TEST_MODE || !ue->bearers || !vue_extras(ue))
        return;
    open_loop(ue);
    bool delays = request->mode == TEST_LOOP_B || request->mode == TEST_LOOP_G;
    size_t room = delays && request->delay ? LOOP_BUFFER : 0;
    struct sim_loop *loop = ue->extras->loop = calloc(1, sizeof *loop + room);
    if (!loop)
        return;
    loop->ue = ue;
    loop->held = writer_on(loop->buffer, room);
    loop->delay = room ? SECONDS(request->delay) : 0;
    loop->delay /= vue_has_fault(ue, FAULT_HALVES_LOOP_DELAY) ? 2 : 1;
    loop->delay *= vue_has_fault(ue, FAULT_DOUBLES_LOOP_DELAY) ? 2 : 1;
    loop->repetitions = request->mode == TEST_LOOP_G ? request->repetitions : 1;
    if (request->mode == TEST_LOOP_A)
        loop->scaling = request->scaling;
    set_mode(ue, "test-loop", &ue->test_loop, request->mode & INT8_MAX);
    vue_send(ue, &(struct nas_message){.type = NAS_CLOSE_UE_TEST_LOOP_COMPLETE});
}

/* 5.4.5.3 */
void vue_on_open_test_loop(struct sim_ue *ue, const struct sim_downlink *in UNUSED)
{
    if (!vue_has_fault(ue, FAULT_KEEPS_LOOP_CLOSED))
        open_loop(ue);
    vue_send(ue, &(struct nas_message){.type = NAS_OPEN_UE_TEST_LOOP_COMPLETE});
}

/* 5.4.3: the packet cut short, or repeated, to the size that is set for its radio bearer. */
static struct bytes scale(struct sim_ue *ue, uint8_t ebi, struct bytes packet)
{
    const struct nas_loop_scaling *scaling = &ue->extras->loop->scaling;
    const struct sim_e_rab *e_rab = sim_ue_e_rab(ue, ebi);
    for (size_t i = 0; e_rab && packet.size && i < scaling->count; i++) {
        if (scaling->drbs[i].drb != e_rab->drb)
            continue;
        struct writer out = WRITER_ON(ue->sim->workspace->packet);
        while (out.size < scaling->drbs[i].sdu_bits / 8u)
            write_u8(&out, packet.data[out.size % packet.size]);
        return written(&out);
    }
    return packet;
}

/* The UE may have gone idle during the delay, and then has to ask for service first. */
static void delay_over(void *control UNUSED, struct timer *timer)
{
    struct sim_loop *loop = CONTAINER_OF(timer, struct sim_loop, timer);
    struct reader in = reader_on(written(&loop->held));
    while (in.left) {
        uint8_t ebi = read_u8(&in);
        vue_queue_packet(loop->ue, ebi, read_bytes(&in, read_u16(&in)));
    }
    loop->delay = 0;
    sim_settle(loop->ue->sim);
}

static void hold(struct sim_loop *loop, uint8_t ebi, struct bytes packet)
{
    if (!timer_is_running(&loop->timer))
        timer_start(&loop->ue->sim->control->wheel, &loop->timer, loop->delay, delay_over);
    if (loop->held.room - loop->held.size < 3 + packet.size)
        return;
    write_u8(&loop->held, ebi);
    write_u16(&loop->held, packet.size);
    write_bytes(&loop->held, packet);
}

/* Mode A returns a packet on its own bearer, and mode B where the uplink filters say. */
bool vue_loop_back(struct sim_ue *ue, const struct sim_bearer *bearer, struct bytes packet,
                   bool control_plane)
{
    bool mode_a = ue->test_loop == TEST_LOOP_A;
    if (control_plane ? ue->test_loop != TEST_LOOP_G : !mode_a && ue->test_loop != TEST_LOOP_B)
        return false;
    struct sim_loop *loop = ue->extras->loop;
    if (vue_has_fault(ue, FAULT_LOOPS_NOTHING))
        return true;
    if (!control_plane && vue_has_fault(ue, FAULT_SWAPS_LOOP_MODES))
        mode_a = !mode_a;
    packet = mode_a ? scale(ue, bearer->ebi, packet) : packet;
    for (int i = 0; packet.size && i < loop->repetitions; i++) {
        if (loop->delay && !mode_a)
            hold(loop, bearer->pdn->ebi, packet);
        else
            vue_send_packet(ue, &(struct sim_uplink){bearer->pdn, packet, mode_a ? bearer->ebi : 0,
                                                     .in_test_mode_too = true});
    }
    return true;
}
