/*
 * Requests, answers, commands and timers in a random order. The phones copy the MME's keys, so as
 * to get deep into each procedure. Whatever happened, nothing may be left behind.
 */
#include "mme/emm/emm.h"
#include "tests/unit/mme/emm/checks.h"

enum { PHONES = 4, MOVES = 4000 };

static struct random dice;

static uint32_t roll(uint32_t sides)
{
    return (uint32_t)random_below(&dice, sides);
}

static struct connection *connection_of(const struct phone *phone)
{
    return phone->connected ? connection_by_enb_ue_id(phone->cell->enb, phone->enb_ue_id) : NULL;
}

static void copy_from_mme(struct phone *phone)
{
    struct connection *connection = connection_of(phone);
    struct ue *ue = connection && connection->ue ? connection->ue : context_of(phone);
    phone->connected = connection != NULL;
    phone->mme_ue_id = connection ? pool_handle(connection) : 0;
    phone->secure = connection && connection->signalling.secure;
    phone->has_keys = ue && ue->has_security && roll(8);
    if (ue && ue->has_security)
        phone->security = ue->security;
    phone->guti = ue && roll(8) ? ue->guti : (struct guti){0};
}

static void answer(struct phone *phone, struct ue *ue)
{
    static const char *const others[] = {"0743 0003 5200c2", "074a", "0751", "0746", "0201da"};
    struct nas_security *offered = security_mode_offered(ue);
    if (offered) {
        phone->security = *offered;
        send_nas_as(phone, NAS_CIPHERED_NEW, hex("075e"));
    } else if (ue->exchanges && ue->exchanges->kind->timer == T3460) {
        send_nas(phone,
                 &(struct nas_message){NAS_AUTHENTICATION_RESPONSE,
                                       .authentication_response = {res_bytes(&ue->emm->xres)}});
    } else if (ue->exchanges && ue->exchanges->kind->timer == T3470) {
        send_nas(phone, &(struct nas_message){
                            NAS_IDENTITY_RESPONSE,
                            .identity_response = {{IDENTITY_IMSI, .imsi = phone->imsi}}});
    } else if (phone->secure) {
        send_nas_as(phone, NAS_CIPHERED, hex(others[roll(2) ? 0 : roll(COUNT_OF(others))]));
    }
}

static void request(struct phone *phone)
{
    static const char *const others[] = {
        "075c 14", "075f 17", "074d 08", "0741 71", "074d 00 78 0004 0202d205", "0753 04 01020304"};
    struct nas_message message = attach_request(phone, NULL);
    uint32_t kind = roll(8);
    if (kind == 0)
        message.attach_request.attach_type = ATTACH_TYPE_EMERGENCY;
    if (kind == 1)
        message = detach_request(phone, roll(2));
    if ((kind == 2 || kind == 3) && phone->guti.m_tmsi) {
        message = tau_request(phone, roll(4));
        message.tau_request.active = roll(2);
    }
    if (kind == 4 && phone->has_keys)
        send_service_request(phone);
    else if (kind == 5)
        send_nas_as(phone, phone->has_keys ? NAS_CIPHERED : NAS_PLAIN,
                    hex(others[roll(COUNT_OF(others))]));
    else
        send_nas(phone, &message);
}

static void command(struct ue *ue)
{
    static const struct rule_request faults[] = {
        {SIDE_MME, .times = 1, .action = RULE_DROP},
        {SIDE_MME, .times = 1, .action = RULE_DUPLICATE},
        {SIDE_MME, .times = 1, .action = RULE_DELAY, .delay = SECONDS(1)},
    };
    struct error error;
    uint32_t kind = roll(7);
    if (kind == 0)
        mme_authenticate(ue, &error);
    else if (kind == 1)
        mme_identify(ue, IDENTITY_IMEI, &error);
    else if (kind == 2)
        mme_reallocate_guti(ue, &error);
    else if (kind == 3)
        mme_detach(ue, &(struct detach_request){.type = 1 + roll(3)}, &error);
    else if (kind == 4)
        mme_activate_bearer(ue, &BEARER_REQUEST_NOT_SET, &error);
    else if (kind == 5)
        mme_release(ue, S1AP_CAUSE(NAS, NORMAL_RELEASE), &error);
    else
        add_rule(faults[roll(COUNT_OF(faults))]);
}

static void play_enb(struct phone *phone)
{
    for (const struct s1ap_pdu *pdu; (pdu = next_s1ap(phone->cell));) {
        struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
        struct phone addressed = {phone->cell, .enb_ue_id = ids.enb_ue_id,
                                  .mme_ue_id = ids.mme_ue_id};
        if (!roll(8))
            continue;
        if (pdu->type == S1AP_INITIAL_CONTEXT_SETUP_REQUEST ||
            pdu->type == S1AP_E_RAB_SETUP_REQUEST)
            confirm(&addressed, pdu);
        else if (pdu->type == S1AP_UE_CONTEXT_MODIFICATION_REQUEST)
            send_s1ap(phone->cell, &(struct s1ap_pdu){S1AP_UE_CONTEXT_MODIFICATION_RESPONSE,
                                                      .ue_context_modification_response = {
                                                          PHONE_IDS(&addressed)}});
        else if (pdu->type == S1AP_UE_CONTEXT_RELEASE_COMMAND)
            send_s1ap(phone->cell,
                      &(struct s1ap_pdu){S1AP_UE_CONTEXT_RELEASE_COMPLETE,
                                         .ue_context_release_complete = {PHONE_IDS(&addressed)}});
    }
}

static void make_a_move(struct phone *phone)
{
    copy_from_mme(phone);
    struct connection *connection = connection_of(phone);
    struct ue *ue = connection ? connection->ue : NULL;
    uint32_t kind = roll(20);
    if (kind == 0)
        advance(SECONDS(roll(12)));
    else if (kind == 1)
        phone->connected = false;
    else if (kind < 4 && context_of(phone))
        command(context_of(phone));
    else if (kind > 5 && ue && ue->exchanges)
        answer(phone, ue);
    else if (kind < 10)
        request(phone);
    play_enb(phone);
}

TEST_ROWS(no_order_of_events_leaves_anything_behind, 4)
{
    struct phone *phones[PHONES];
    struct mme *mme = the_mme();
    random_from_seed(&dice, (uint64_t)_i);
    SET(security.always_authenticate, _i % 2);
    for (unsigned i = 0; i < PHONES; i++) /* two of them share an IMSI */
        phones[i] = phone_new(cell_new(i + 1), 1 + i % (PHONES - 1));
    for (int move = 0; move < MOVES; move++)
        make_a_move(phones[roll(PHONES)]);
    ck_assert_int_gt(events_named(EVENT_NAS, "attach-complete"), 20);

    advance(MINUTES(30));
    ck_assert_uint_eq(mme->control->procedures.pending_count, 0);
    POOL_EACH(struct ue, ue, &mme->ues)
        ck_assert(ue->registered ||
                  (!ue->bearers && (!ue->connection || ue->connection->signalling.withheld)));
    for (unsigned i = 0; i < PHONES; i++)
        mme_link_down(phones[i]->cell->enb);
    advance(HOURS(4));
    ck_assert_uint_eq(mme->ues.count + mme->bearers.count + mme->connections.count, 0);
    ck_assert_uint_eq(mme->ue_by_imsi.count + mme->ue_by_m_tmsi.count + mme->interned.count, 0);
    ck_assert_mem_eq(&mme->counts, &(struct mme_counts){0}, sizeof mme->counts);
}
