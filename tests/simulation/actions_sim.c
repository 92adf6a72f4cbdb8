/* Every command of sim/commands.h that a UE or an eNB gives in the ordinary course. */
#include "sim/ue/sms.h"
#include "tests/simulation/actions.h"

static void attach(const struct cast *cast)
{
    struct sim_attach_request request = {.by_imsi = one_in(cast->dice, 4)};
    request.force = forcibly(cast);
    sim_attach(cast->phone, &request, NULL);
}

static void detach(const struct cast *cast)
{
    struct sim_detach_request request = {.type = roll(cast->dice, 4)};
    request.switch_off = one_in(cast->dice, 2);
    request.remove_power = forcibly(cast);
    sim_detach(cast->phone, &request, NULL);
}

static void request_service(const struct cast *cast)
{
    struct sim_service_request request = {.kind = one_in(cast->dice, 3) ? roll(cast->dice, 3) : 0};
    request.active = one_in(cast->dice, 2);
    request.force = forcibly(cast);
    sim_request_service(cast->phone, &request, NULL);
}

static void update_tracking_area(const struct cast *cast)
{
    struct sim_tau_request request = {.enb = one_in(cast->dice, 2) ? cast->cell : NULL};
    request.periodic = one_in(cast->dice, 4);
    request.active = one_in(cast->dice, 2);
    request.force = forcibly(cast);
    sim_update_tracking_area(cast->phone, &request, NULL);
}

static void move(const struct cast *cast)
{
    sim_move_ue(cast->phone, cast->cell, NULL);
}

static void connect_pdn(const struct cast *cast)
{
    struct sim_pdn_options options;
    any_pdn(cast, &options);
    sim_connect_pdn(cast->phone, &options, forcibly(cast), NULL);
}

static void disconnect_pdn(const struct cast *cast)
{
    uint8_t ebi = any_ebi(cast);
    sim_disconnect_pdn(cast->phone, ebi, forcibly(cast), NULL);
}

static void ask_for_resources(const struct cast *cast)
{
    uint8_t tft[TFT_MAX];
    struct writer out = WRITER_ON(tft);
    bool allocates = one_in(cast->dice, 2);
    any_tft(cast->dice, allocates, &out);
    struct sim_resource_request request = {.tft = written(&out), .force = forcibly(cast)};
    request.ebi = allocates && one_in(cast->dice, 2) ? 0 : any_ebi(cast);
    if (allocates || one_in(cast->dice, 2))
        request.qos = any_qos(cast->dice);
    (allocates ? sim_allocate_resources : sim_modify_resources)(cast->phone, &request, NULL);
}

static void drop_bearer(const struct cast *cast)
{
    sim_drop_bearer(cast->phone, any_ebi(cast), NULL);
}

/* To the gateway, to other UEs, and to nobody. */
static void send_uplink(const struct cast *cast)
{
    static const struct ip destinations[] = {
        {4, {10, 64, 0, 1}},
        {4, {10, 64, 0, 2}},
        {4, {10, 64, 0, 3}},
        {4, {192, 0, 2, 1}},
        {0},
        {16, {0xfd, 0, 0, 0x64, [15] = 1}},
    };
    static const uint8_t data[40] = {0x45};
    struct dice *dice = cast->dice;
    struct sim_traffic_request request = {.size = 8, .data = BYTES_OF(data), .destination_port = 7};
    request.ebi = one_in(dice, 2) ? any_ebi(cast) : 0;
    request.destination = ANY_OF(dice, destinations);
    request.count = 1 + roll(dice, 3);
    request.exception = one_in(dice, 8);
    request.release_assistance = one_in(dice, 3) ? roll(dice, 3) : 0;
    request.force = forcibly(cast);
    (one_in(dice, 2) ? sim_ping : sim_send_data)(cast->phone, &request, NULL);
}

static void send_any_uplink_nas(const struct cast *cast)
{
    uint8_t octets[16];
    struct writer out = WRITER_ON(octets);
    any_nas(cast, &out);
    sim_send_nas(cast->phone, written(&out),
                 one_in(cast->dice, 4) ? (int)roll(cast->dice, 5) : SIM_USUAL_HEADER, NULL);
}

static void request_release(const struct cast *cast)
{
    sim_release(cast->phone, any_cause(cast), NULL);
}

static void suspend(const struct cast *cast)
{
    sim_suspend(cast->phone, NULL);
}

static void resume(const struct cast *cast)
{
    sim_resume(cast->phone, one_in(cast->dice, 2) ? 1U << (any_ebi(cast) & 15) : 0, NULL);
}

static void call(const struct cast *cast)
{
    struct sim_call_request request = {.emergency = one_in(cast->dice, 4)};
    request.force = forcibly(cast);
    sim_call(cast->phone, &request, NULL);
}

static void release_e_rab(const struct cast *cast)
{
    sim_release_e_rab(cast->phone, any_ebi(cast), S1AP_CAUSE(MISC, UNSPECIFIED), NULL);
}

static void modify_e_rab(const struct cast *cast)
{
    sim_modify_e_rab(cast->phone, any_ebi(cast), NULL);
}

static void fail_delivery(const struct cast *cast)
{
    sim_fail_delivery(cast->phone, roll(cast->dice, 3));
}

static void hand_over(const struct cast *cast)
{
    struct sim_handover_request request = {cast->cell, .s1 = one_in(cast->dice, 2)};
    request.cancel = request.s1 && one_in(cast->dice, 4);
    sim_hand_over(cast->phone, &request, NULL);
}

static void reset_from_enb(const struct cast *cast)
{
    sim_reset_enb(cast->cell, &cast->phone, !one_in(cast->dice, 3) && cast->phone,
                  S1AP_CAUSE(MISC, UNSPECIFIED), NULL);
}

static void transfer_configuration(const struct cast *cast)
{
    const struct sim_enb *target = sim_ue_enb(cast->phone);
    if (target)
        sim_transfer_configuration(cast->cell, target, NULL);
}

static void submit_sms(const struct cast *cast)
{
    struct sms_request request = any_sms(cast->dice, SMS_SUBMIT);
    sim_send_sms(cast->phone, &request, NULL);
}

static void fill_or_free_memory(const struct cast *cast)
{
    if (one_in(cast->dice, 2))
        sim_configure_sms(cast->phone, &(struct sim_sms_settings){.memory_full = true}, NULL);
    else
        sim_delete_sms(cast->phone);
}

const struct action sim_actions[] = {
    ACTION(attach, 12, PHONE, CALM),
    ACTION(detach, 8, PHONE, CALM),
    ACTION(request_service, 20, PHONE, CALM),
    ACTION(update_tracking_area, 20, PHONE, CALM),
    ACTION(move, 6, PHONE | CELL, CALM),
    ACTION(connect_pdn, 20, PHONE, CALM),
    ACTION(disconnect_pdn, 10, PHONE, CALM),
    ACTION(ask_for_resources, 24, PHONE, CALM),
    ACTION(drop_bearer, 4, PHONE, BUSY),
    ACTION(send_uplink, 20, PHONE, CALM),
    ACTION(submit_sms, 12, PHONE, CALM),
    ACTION(fill_or_free_memory, 4, PHONE, CALM),
    ACTION(send_any_uplink_nas, 8, PHONE, STORMY),
    ACTION(request_release, 24, PHONE, CALM),
    ACTION(suspend, 24, PHONE, CALM),
    ACTION(resume, 8, PHONE, CALM),
    ACTION(call, 8, PHONE, CALM),
    ACTION(release_e_rab, 6, PHONE, CALM),
    ACTION(modify_e_rab, 6, PHONE, CALM),
    ACTION(fail_delivery, 4, PHONE, STORMY),
    ACTION(hand_over, 32, PHONE | CELL, CALM),
    ACTION(reset_from_enb, 3, CELL, CALM),
    ACTION(transfer_configuration, 2, PHONE | CELL, CALM),
    {0},
};
