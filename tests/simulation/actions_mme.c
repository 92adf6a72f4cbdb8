/* Every command of mme/commands.h, and packets from the host. */
#include "gateway/packet.h"
#include "mme/s1/warning.h"
#include "mme/sms/sms.h"
#include "s1ap/cbs.h"
#include "sim/enb/warning.h"
#include "tests/simulation/actions.h"

static const uint8_t loop_modes[] = {TEST_LOOP_A, TEST_LOOP_B, TEST_LOOP_G, TEST_LOOP_H};

static struct bearer_request any_bearer_request(const struct cast *cast, bool is_new)
{
    struct dice *dice = cast->dice;
    struct bearer_request request = BEARER_REQUEST_NOT_SET;
    request.pick_precedence = !one_in(dice, 4);
    request.force = forcibly(cast);
    if (one_in(dice, 2))
        request.qos = any_qos(dice);
    if (one_in(dice, 4))
        request.arp_priority = 1 + (int)roll(dice, 15);
    if (one_in(dice, 2)) {
        struct writer out = WRITER_ON(request.tft);
        any_tft(dice, is_new, &out);
        request.tft_size = out.size;
    }
    return request;
}

static void activate_bearer(const struct cast *cast)
{
    struct bearer_request request = any_bearer_request(cast, true);
    request.reference = roll(cast->dice, 3);
    request.linked_ebi = one_in(cast->dice, 3) ? any_ebi(cast) : 0;
    request.ebi = one_in(cast->dice, 8) ? roll(cast->dice, 16) : 0;
    mme_activate_bearer(cast->ue, &request, NULL);
}

static void modify_bearer(const struct cast *cast)
{
    struct bearer_request request = any_bearer_request(cast, false);
    request.ebi = any_ebi(cast);
    if (one_in(cast->dice, 4))
        request.ambr = (struct ambr){UINT64_C(1000000) << roll(cast->dice, 18), 64000};
    mme_modify_bearer(cast->ue, &request, NULL);
}

static void deactivate_bearer(const struct cast *cast)
{
    struct deactivation_request request = {.ebi = any_ebi(cast)};
    request.cause = one_in(cast->dice, 4) ? 26 + 13 * roll(cast->dice, 2) : 0;
    request.back_off = request.cause == 26 ? SECONDS(30) : 0;
    mme_deactivate_bearer(cast->ue, &request, NULL);
}

/* A UE that is asleep would not learn of it, and the two sides would differ. */
static bool may_detach(const struct cast *cast)
{
    return cast->world->weather != CALM || !sim_ue_is_power_saving(cast->phone);
}

static void detach_by_network(const struct cast *cast)
{
    struct detach_request request = {.type = 1 + roll(cast->dice, 3)};
    request.cause = forcibly(cast) ? roll(cast->dice, 26) : 0;
    if (may_detach(cast))
        mme_detach(cast->ue, &request, NULL);
}

static void page(const struct cast *cast)
{
    struct page_request request = {.by_imsi = one_in(cast->dice, 6) && may_detach(cast)};
    request.force = forcibly(cast);
    mme_page(cast->ue, &request, NULL);
}

static void release(const struct cast *cast)
{
    mme_release(cast->ue, S1AP_CAUSE(NAS, NORMAL_RELEASE), NULL);
}

static void authenticate(const struct cast *cast)
{
    (one_in(cast->dice, 4) ? mme_authenticate_and_release : mme_authenticate)(cast->ue, NULL);
}

static void identify(const struct cast *cast)
{
    mme_identify(cast->ue, IDENTITY_IMSI + roll(cast->dice, 4), NULL);
}

static void reallocate_guti(const struct cast *cast)
{
    mme_reallocate_guti(cast->ue, NULL);
}

static void inform(const struct cast *cast)
{
    mme_send_emm_information(cast->ue, NULL);
}

static void ask_enb(const struct cast *cast)
{
    static const struct trace trace = {{0, 0xf1, 0x10}, .collector = {4, {127, 0, 0, 1}}};
    struct dice *dice = cast->dice;
    struct context_request change = {{1000000 * roll(dice, 3), 64000}, roll(dice, 257)};
    unsigned which = roll(dice, 5);
    if (which == 0)
        mme_modify_context(cast->ue, &change, NULL);
    else if (which == 1)
        mme_match_capability(cast->ue, NULL);
    else if (which == 2)
        mme_report_location(cast->ue, roll(dice, S1AP_REPORT_STOP + 1), 0, NULL);
    else if (!cast->ue->settings || !cast->ue->settings->traced)
        mme_start_trace(cast->ue, &trace, 0, NULL);
    else
        mme_stop_trace(cast->ue, 0, NULL);
}

static void restrict_ue(const struct cast *cast)
{
    struct restrictions restrictions = NO_RESTRICTIONS;
    restrictions.forbidden_tacs[restrictions.tac_count++] = 1 + roll(cast->dice, 3);
    mme_restrict(cast->ue, one_in(cast->dice, 2) ? &restrictions : NULL, NULL);
}

static void announce_call(const struct cast *cast)
{
    struct cs_page_request request = {.by_imsi = one_in(cast->dice, 4)};
    request.fall_back = !one_in(cast->dice, 4);
    if (one_in(cast->dice, 4))
        mme_fall_back(cast->ue, one_in(cast->dice, 2), NULL);
    else
        mme_page_for_cs(cast->ue, &request, NULL);
}

static void deliver_sms(const struct cast *cast)
{
    struct sms_request request = any_sms(cast->dice, SMS_DELIVER);
    mme_send_sms(cast->ue, &request, NULL);
}

static void control_test(const struct cast *cast)
{
    struct nas_close_ue_test_loop loop = {.mode = ANY_OF(cast->dice, loop_modes)};
    loop.delay = roll(cast->dice, 3);
    loop.repetitions = roll(cast->dice, 3);
    unsigned which = roll(cast->dice, 6);
    if (which < 2)
        mme_activate_test_mode(cast->ue, loop.mode, which, NULL);
    else if (which < 4)
        mme_close_test_loop(cast->ue, &loop, forcibly(cast), NULL);
    else
        (which == 4 ? mme_open_test_loop : mme_deactivate_test_mode)(cast->ue, NULL);
}

static void bring_to_state(const struct cast *cast)
{
    struct state_request request = {roll(cast->dice, STATE_4 + 1), NOT_SET, NOT_SET, false};
    if (one_in(cast->dice, 2))
        request.mode = ANY_OF(cast->dice, loop_modes);
    mme_bring_to_state(cast->world->mme, cast->imsi, &request, NULL);
}

static void run_postamble(const struct cast *cast)
{
    struct postamble_request request = {.no_off_switch = forcibly(cast)};
    request.from = forcibly(cast) ? roll(cast->dice, FROM_E4 + 1) : FROM_CONTEXT;
    mme_postamble(cast->world->mme, cast->imsi, &request, NULL);
}

static void send_any_downlink_nas(const struct cast *cast)
{
    uint8_t octets[16];
    struct writer out = WRITER_ON(octets);
    any_nas(cast, &out);
    struct nas_request request = {written(&out), .header = NOT_SET};
    request.await = one_in(cast->dice, 2) ? NAS_EMM_STATUS : NAS_UNKNOWN;
    mme_send_nas(cast->ue, &request, NULL);
}

static void send_downlink(const struct cast *cast)
{
    static const uint8_t data[24] = {1, 2, 3};
    struct dice *dice = cast->dice;
    struct traffic_request request = {.size = 8, .data = BYTES_OF(data)};
    request.ebi = one_in(dice, 2) ? any_ebi(cast) : 0;
    request.ipv6 = one_in(dice, 4);
    request.count = 1 + roll(dice, 3);
    request.destination_port = one_in(dice, 3) ? 0 : 7;
    request.await_reply = one_in(dice, 3);
    (one_in(dice, 2) ? mme_ping : mme_send_data)(cast->ue, &request, NULL);
}

static void send_from_host(const struct cast *cast)
{
    static const struct ip sources[] = {{4, {192, 0, 2, 1}}, {16, {0x20, 1, 0xd, 0xb8, [15] = 1}}};
    if (!cast->ue->bearers)
        return;
    const struct session *session = cast->ue->bearers->pdn->session;
    struct ip destination = session->ipv4 ? session_ipv4(session) : session_ipv6(session);
    uint8_t octets[100];
    struct writer out = WRITER_ON(octets);
    if (destination.size)
        echo_write(&out, &sources[!session->ipv4], &destination, &(struct echo){0});
    for (unsigned count = one_in(cast->dice, 16) ? BUFFER_SESSION_PACKETS + 1 : 1; count; count--)
        mme_receive_from_host(cast->world->mme, written(&out));
}

static void reset_from_mme(const struct cast *cast)
{
    mme_reset_enb(cast->enb, one_in(cast->dice, 3) ? NULL : cast->ue, S1AP_CAUSE(MISC, UNSPECIFIED),
                  NULL);
}

static void overload(const struct cast *cast)
{
    struct overload_request request = {.stop = !one_in(cast->dice, 4)};
    request.action = roll(cast->dice, S1AP_REJECT_CP_CIOT_MO_DATA + 1);
    request.reduction_percent = 50 * roll(cast->dice, 2);
    mme_overload(cast->enb, &request, NULL);
}

static void warn(const struct cast *cast)
{
    struct dice *dice = cast->dice;
    struct mme *mme = cast->world->mme;
    struct warning *oldest = LIST_FRONT(&mme->warnings.all, struct warning, node);
    if (oldest && one_in(dice, 3)) {
        mme_kill_warning(oldest, NULL);
        return;
    }
    struct warning_request request;
    struct writer out = WRITER_ON(request.contents);
    warning_request_defaults(&request, MESSAGE_ID_ETWS_FIRST + roll(dice, 24));
    cbs_encode("This is a test", request.dcs, &out, NULL);
    request.size = out.size;
    request.broadcasts = roll(dice, 3);
    request.replaces = oldest && one_in(dice, 4) ? oldest->id : 0;
    request.area.tai_count = roll(dice, 2);
    request.area.tais[0] = cast->cell->options.tai;
    mme_write_warning(mme, &request, NULL);
}

static void lose_warnings(const struct cast *cast)
{
    (one_in(cast->dice, 4) ? sim_fail_pws : sim_restart_pws)(cast->cell, NULL);
}

/* The eNB answers a Kill whatever it holds, and never sends what the second one awaits. */
static void await_any_s1ap(const struct cast *cast)
{
    uint8_t octets[64];
    struct writer out = WRITER_ON(octets);
    s1ap_encode(&(struct s1ap_pdu){S1AP_KILL_REQUEST, .kill_request.kill_all = true}, &out);
    enum s1ap_message await =
        one_in(cast->dice, 2) ? S1AP_KILL_RESPONSE : S1AP_RETRIEVE_UE_INFORMATION;
    mme_send_s1ap(cast->enb, &(struct s1ap_request){written(&out), NOT_SET, .await = await}, NULL);
}

const struct action mme_actions[] = {
    ACTION(activate_bearer, 28, UE, CALM),
    ACTION(modify_bearer, 20, UE, CALM),
    ACTION(deactivate_bearer, 12, UE, CALM),
    ACTION(detach_by_network, 6, UE, CALM),
    ACTION(page, 10, UE, CALM),
    ACTION(release, 10, UE, CALM),
    ACTION(authenticate, 10, UE, CALM),
    ACTION(identify, 4, UE, CALM),
    ACTION(reallocate_guti, 8, UE, CALM),
    ACTION(inform, 3, UE, CALM),
    ACTION(deliver_sms, 10, UE, CALM),
    ACTION(ask_enb, 12, UE, CALM),
    ACTION(restrict_ue, 3, UE, CALM),
    ACTION(announce_call, 8, UE, CALM),
    ACTION(control_test, 12, UE, CALM),
    ACTION(bring_to_state, 8, ANYONE, CALM),
    ACTION(run_postamble, 4, ANYONE, CALM),
    ACTION(send_any_downlink_nas, 8, UE, STORMY),
    ACTION(send_downlink, 20, UE, CALM),
    ACTION(send_from_host, 10, UE, CALM),
    ACTION(reset_from_mme, 3, ENB, CALM),
    ACTION(overload, 3, ENB, BUSY),
    ACTION(warn, 4, CELL, CALM),
    ACTION(lose_warnings, 1, CELL, CALM),
    ACTION(await_any_s1ap, 1, ENB, BUSY),
    {0},
};
