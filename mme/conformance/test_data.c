/* TS 36.509 5.3.2.3, 5.4.3 and 5.4.4: the user data that a UE may send in test mode. */
#include "mme/conformance/judge.h"
#include "mme/esm/esm.h"
#include "nas/tft.h"

/* User data and NAS take different ways, so a looped packet may come after the loop is open. */
#define LAST_PACKETS SECONDS(1)

void test_data_downlink(struct ue *ue, const struct nas_message *message)
{
    enum nas_type type = message->type;
    bool changes = type == NAS_ACTIVATE_TEST_MODE || type == NAS_DEACTIVATE_TEST_MODE ||
                   type == NAS_CLOSE_UE_TEST_LOOP || type == NAS_OPEN_UE_TEST_LOOP;
    if (!changes || !judge_of(ue))
        return;
    ue->judge->test_mode_unclear = true;
    if (type == NAS_CLOSE_UE_TEST_LOOP)
        ue->judge->loop_closed_at = judge_now(ue);
}

/* 5.3.2.3: if test mode comes after a default bearer, the UE may behave in any way. */
void test_data_completed(struct ue *ue, enum nas_type request)
{
    if (!ue->judge)
        return;
    ue->judge->test_mode_unclear = request == NAS_ACTIVATE_TEST_MODE && ue->bearers;
    ue->judge->silence_from = judge_now(ue) + (request == NAS_OPEN_UE_TEST_LOOP ? LAST_PACKETS : 0);
}

/* The delay runs from the first packet, which cannot have come before the loop was closed. */
static void check_delay(struct ue *ue)
{
    char delay[DURATION_TEXT], elapsed[DURATION_TEXT];
    usec waited = judge_now(ue) - ue->judge->loop_closed_at;
    if (waited >= judge_shortest(SECONDS(ue->loop_delay)))
        return;
    ue->judge->silence_from = judge_now(ue) + LAST_PACKETS;
    judge_report(ue, "test-mode-violated",
                 "uplink data: expected none before the loop's delay of %s, received some after %s "
                 "(TS 36.509 5.4.4)",
                 duration_format(SECONDS(ue->loop_delay), delay),
                 duration_format(waited - waited % MILLISECONDS(1), elapsed));
}

/* A stream of packets gets one notice a second. */
void test_data_uplink(struct ue *ue, const struct tunnel *tunnel, struct bytes data)
{
    struct judge *judge = ue->judge;
    if (ue->test_mode == NO_TEST_MODE || judge->test_mode_unclear ||
        judge_now(ue) < judge->silence_from)
        return;
    if (ue->test_loop != NO_TEST_MODE) {
        check_delay(ue);
        return;
    }
    judge->silence_from = judge_now(ue) + LAST_PACKETS;
    judge_report(ue, "test-mode-violated",
                 "uplink data: expected none in test mode with no loop closed, received %zu octets "
                 "on bearer %u (TS 36.509 5.3.2.3)",
                 data.size, (unsigned)tunnel->ebi);
}

/* The bearer with the best uplink filter for the packet, or else the one without any; or 0. */
static uint8_t bearer_by_filters(const struct session *session, struct bytes data)
{
    struct tft_flow flow = tft_flow_of_ip(data);
    unsigned best = TFT_NO_MATCH;
    uint8_t matching = 0, unfiltered = 0;
    for (const struct tunnel *tunnel = session->tunnels; tunnel; tunnel = tunnel->next) {
        unsigned precedence = tft_match(tunnel_filters(tunnel), &flow, UPLINK);
        if (precedence < best) {
            best = precedence;
            matching = tunnel->ebi;
        }
        if (tunnel->is_default && !tft_covers(tunnel_filters(tunnel), UPLINK))
            unfiltered = tunnel->ebi;
    }
    return matching ? matching : unfiltered;
}

/* Mode A returns a packet on the bearer that brought it, and mode B where the uplink TFT says. */
void test_data_looped(struct ue *ue, uint8_t ebi, const struct tunnel *tunnel, struct bytes data)
{
    bool mode_a = ue->test_loop == TEST_LOOP_A;
    bool mode_b = ue->test_loop == TEST_LOOP_B && tunnel->session->kind == SESSION_IP;
    uint8_t expected = mode_a ? ebi : mode_b ? bearer_by_filters(tunnel->session, data) : 0;
    if (expected && expected != tunnel->ebi)
        judge_report(ue, "test-mode-violated",
                     "looped data: expected it on bearer %u in mode %s, received it on bearer %u "
                     "(TS 36.509 %s)",
                     expected, mode_a ? "A" : "B", (unsigned)tunnel->ebi,
                     mode_a ? "5.4.3" : "5.4.4");
}
