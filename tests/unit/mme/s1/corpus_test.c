/* Every PDU that others' eNBs sent, given to the MME as it is, and with ids that fit a procedure.
 */
#include <jansson.h>

#include "tests/unit/mme/s1/peer.h"

#define NOTHING S1AP_UNKNOWN_MESSAGE

/* The same phone at its eNB, and at the neighbour. */
struct scene {
    struct phone *phone, moved;
    struct phone *sender;
};

static void set_up_context(struct scene *scene)
{
    go_idle(scene->phone);
    send_service_request(scene->phone);
    scene->phone->mme_ue_id =
        s1ap_ue_ids(expect_s1ap(scene->phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST)).mme_ue_id;
}

static void release(struct scene *scene)
{
    mme_release(context_of(scene->phone), RADIO(UNSPECIFIED), NULL);
    expect_s1ap(scene->phone->cell, S1AP_UE_CONTEXT_RELEASE_COMMAND);
}

static void activate(struct scene *scene)
{
    mme_activate_bearer(context_of(scene->phone), &BEARER_REQUEST_NOT_SET, NULL);
    expect_s1ap(scene->phone->cell, S1AP_E_RAB_SETUP_REQUEST);
}

static void be_at_target(struct scene *scene)
{
    scene->sender = &scene->moved;
}

static void ask_target(struct scene *scene)
{
    require_handover(scene->phone, scene->moved.cell->id);
    expect_handover_request(scene->sender = &scene->moved);
}

static void command(struct scene *scene)
{
    scene->moved = prepare_handover(scene->phone, scene->moved.cell, "5");
}

static void travel(struct scene *scene)
{
    command(scene);
    be_at_target(scene);
}

static const struct row {
    enum s1ap_message type, alone; /* and the answer to it where its ids name nothing */
    void (*prepare)(struct scene *scene);
    enum s1ap_message to_source, to_target;
} rows[] = {
    {S1AP_S1_SETUP_REQUEST, S1AP_S1_SETUP_RESPONSE, NULL, S1AP_S1_SETUP_RESPONSE, NOTHING},
    {S1AP_ENB_CONFIGURATION_UPDATE, S1AP_ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE, NULL,
     S1AP_ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE, NOTHING},
    {S1AP_RESET, S1AP_RESET_ACKNOWLEDGE, NULL, S1AP_RESET_ACKNOWLEDGE, NOTHING},
    {S1AP_ERROR_INDICATION, NOTHING, NULL, NOTHING, NOTHING},
    {S1AP_ENB_DIRECT_INFORMATION_TRANSFER, NOTHING, NULL, NOTHING, NOTHING},
    {S1AP_ENB_CONFIGURATION_TRANSFER, NOTHING, NULL, NOTHING, S1AP_MME_CONFIGURATION_TRANSFER},
    {S1AP_INITIAL_UE_MESSAGE, S1AP_DOWNLINK_NAS_TRANSPORT, NULL, S1AP_DOWNLINK_NAS_TRANSPORT,
     NOTHING},
    {S1AP_UPLINK_NAS_TRANSPORT, S1AP_ERROR_INDICATION, NULL, NOTHING, NOTHING}, /* others' keys */
    {S1AP_NAS_NON_DELIVERY_INDICATION, S1AP_ERROR_INDICATION, NULL, NOTHING, NOTHING},
    {S1AP_UE_CAPABILITY_INFO_INDICATION, S1AP_ERROR_INDICATION, set_up_context, NOTHING, NOTHING},
    {S1AP_INITIAL_CONTEXT_SETUP_RESPONSE, S1AP_ERROR_INDICATION, set_up_context, NOTHING, NOTHING},
    {S1AP_INITIAL_CONTEXT_SETUP_FAILURE, S1AP_ERROR_INDICATION, set_up_context,
     S1AP_UE_CONTEXT_RELEASE_COMMAND, NOTHING},
    {S1AP_UE_CONTEXT_RELEASE_REQUEST, S1AP_ERROR_INDICATION, NULL, S1AP_UE_CONTEXT_RELEASE_COMMAND,
     NOTHING},
    {S1AP_UE_CONTEXT_RELEASE_COMPLETE, NOTHING, release, NOTHING, NOTHING},
    {S1AP_E_RAB_SETUP_RESPONSE, S1AP_ERROR_INDICATION, activate, NOTHING, NOTHING},
    {S1AP_E_RAB_MODIFY_RESPONSE, S1AP_ERROR_INDICATION, NULL, NOTHING, NOTHING},
    {S1AP_E_RAB_RELEASE_RESPONSE, S1AP_ERROR_INDICATION, NULL, NOTHING, NOTHING},
    {S1AP_E_RAB_MODIFICATION_INDICATION, S1AP_ERROR_INDICATION, NULL,
     S1AP_E_RAB_MODIFICATION_CONFIRM, NOTHING},
    {S1AP_PATH_SWITCH_REQUEST, S1AP_PATH_SWITCH_REQUEST_FAILURE, be_at_target, NOTHING,
     S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE},
    {S1AP_HANDOVER_REQUIRED, S1AP_ERROR_INDICATION, NULL, NOTHING, S1AP_HANDOVER_REQUEST},
    {S1AP_HANDOVER_REQUEST_ACKNOWLEDGE, S1AP_ERROR_INDICATION, ask_target, S1AP_HANDOVER_COMMAND,
     NOTHING},
    {S1AP_HANDOVER_FAILURE, S1AP_ERROR_INDICATION, ask_target, S1AP_HANDOVER_PREPARATION_FAILURE,
     NOTHING},
    {S1AP_ENB_STATUS_TRANSFER, S1AP_ERROR_INDICATION, command, NOTHING, S1AP_MME_STATUS_TRANSFER},
    {S1AP_HANDOVER_NOTIFY, S1AP_ERROR_INDICATION, travel, S1AP_UE_CONTEXT_RELEASE_COMMAND, NOTHING},
    {S1AP_HANDOVER_CANCEL, S1AP_ERROR_INDICATION, command, S1AP_HANDOVER_CANCEL_ACKNOWLEDGE,
     S1AP_UE_CONTEXT_RELEASE_COMMAND},
};

static const struct row *row_for(enum s1ap_message type)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (rows[i].type == type)
            return &rows[i];
    ck_abort_msg("there is no row for %s", s1ap_message_name(type));
    return NULL;
}

static void take_nas(void *found, struct bytes pdu)
{
    *(struct bytes *)found = pdu;
}

/* A UE that has been switched off is told nothing, and nor is one that cannot be understood. */
static bool is_unanswerable(const struct s1ap_pdu *pdu)
{
    struct bytes nas = {0};
    struct nas_envelope envelope;
    s1ap_each_nas_pdu(pdu, take_nas, &nas);
    if (pdu->type != S1AP_INITIAL_UE_MESSAGE || !nas_split(nas, &envelope))
        return false;
    enum nas_type type = nas_peek_type(envelope.payload, UPLINK);
    return type == NAS_UNKNOWN ||
           (type == NAS_DETACH_REQUEST_UPLINK && envelope.payload.data[2] & 8);
}

static void assert_first(struct cell *cell, enum s1ap_message wanted, const char *origin)
{
    const struct s1ap_pdu *pdu = next_s1ap(cell);
    enum s1ap_message got = pdu ? pdu->type : NOTHING;
    ck_assert_msg(got == wanted, "%.200s: expected %s, got %s", origin, s1ap_message_name(wanted),
                  s1ap_message_name(got));
}

static void serve(struct plmn plmn)
{
    struct mme_config config = current_config();
    config.plmns.items[0] = plmn;
    configure(&config);
}

static void serve_areas_of(const struct s1ap_pdu *pdu, struct cell *cell)
{
    struct s1ap_supported_tas areas = {0};
    if (pdu->type == S1AP_S1_SETUP_REQUEST)
        areas = pdu->s1_setup_request.supported_tas;
    else if (pdu->type == S1AP_ENB_CONFIGURATION_UPDATE)
        areas = pdu->enb_configuration_update.supported_tas;
    if (areas.count && !plmn_equal(areas.items->broadcast_plmns.items[0], TEST_PLMN)) {
        serve(areas.items->broadcast_plmns.items[0]);
        expect_s1ap(cell, S1AP_MME_CONFIGURATION_UPDATE);
    }
}

static struct cell *neighbour_in(const struct s1ap_pdu *pdu)
{
    struct cell *cell = cell_connect(0xfffff, 4);
    if (pdu->type == S1AP_HANDOVER_REQUIRED && pdu->handover_required.target_id.enb)
        cell->id = pdu->handover_required.target_id.enb->global_enb_id;
    else if (pdu->type == S1AP_ENB_CONFIGURATION_TRANSFER && pdu->enb_configuration_transfer.son)
        cell->id = pdu->enb_configuration_transfer.son->target_enb.global_enb_id;
    cell_request_setup(cell);
    expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE);
    return cell;
}

static void give_ids(struct s1ap_pdu *pdu, const struct phone *phone)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    if (pdu->type == S1AP_PATH_SWITCH_REQUEST)
        pdu->path_switch_request.source_mme_ue_id = phone->mme_ue_id;
    if (pdu->type == S1AP_PATH_SWITCH_REQUEST || pdu->type == S1AP_ERROR_INDICATION ||
        !ids.has_mme_ue_id)
        return;
    pdu->nas_delivery_indication.mme_ue_id = phone->mme_ue_id; /* they all start alike */
    if (ids.has_enb_ue_id)
        pdu->nas_delivery_indication.enb_ue_id = phone->enb_ue_id;
}

static void check_effect(const struct s1ap_pdu *pdu, const struct ue *ue)
{
    if (pdu->type == S1AP_UE_CAPABILITY_INFO_INDICATION)
        ck_assert(bytes_equal(interned_bytes(ue->radio_capability),
                              pdu->ue_capability_info_indication.ue_radio_capability));
    else if (pdu->type == S1AP_INITIAL_CONTEXT_SETUP_RESPONSE)
        ck_assert_uint_eq(ue->bearers->tunnel->enb_teid,
                          pdu->initial_context_setup_response.e_rabs.items->teid);
    else if (pdu->type == S1AP_UE_CONTEXT_RELEASE_COMPLETE)
        ck_assert_ptr_null(ue->connection);
}

static void clear_the_stage(void)
{
    advance(MINUTES(1));
    POOL_EACH(struct enb, enb, &the_mme()->enbs)
        mme_link_down(enb);
    mme_forget_ues(the_mme(), &(uint32_t){0}, SIZE_MAX);
    ck_assert_uint_eq(the_mme()->connections.count + the_mme()->bearers.count, 0);
    serve(TEST_PLMN);
}

static void give_alone(const char *text, struct s1ap_pdu *pdu, struct row row)
{
    struct cell *cell = cell_new(0xffffe);
    serve_areas_of(pdu, cell);
    mme_receive(cell->enb, 0, hex(text));
    assert_first(cell, row.alone, text);
}

static void give_in_context(const char *text, struct s1ap_pdu *pdu, struct row row)
{
    struct scene scene = {.phone = attached_phone(cell_new(0xffffe), 1)};
    scene.moved = seen_from(scene.phone, neighbour_in(pdu));
    scene.sender = scene.phone;
    if (row.prepare)
        row.prepare(&scene);
    serve_areas_of(pdu, scene.phone->cell);
    if (!plmn_equal(current_config().plmns.items[0], TEST_PLMN))
        expect_s1ap(scene.moved.cell, S1AP_MME_CONFIGURATION_UPDATE);
    give_ids(pdu, scene.sender);
    send_s1ap(scene.sender->cell, pdu);
    assert_first(scene.phone->cell, row.to_source, text);
    assert_first(scene.moved.cell, row.to_target, text);
    check_effect(pdu, context_of(scene.phone));
}

TEST_ROWS(captured_uplink_messages_get_the_answer_that_is_due, 2)
{
    static uint8_t room[S1AP_ARENA_SIZE];
    FILE *file = open_shared("data/s1ap.jsonl");
    if (!file)
        return;
    size_t count = 0;
    for (json_t *line; (line = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL)); json_decref(line)) {
        const char *text, *direction;
        struct arena arena = ARENA_ON(room);
        struct s1ap_pdu pdu;
        ck_assert(!json_unpack(line, "{ss ss}", "hex", &text, "direction", &direction));
        if (strcmp(direction, "uplink") != 0)
            continue;
        struct s1ap_result result = s1ap_decode(hex(text), &arena, &pdu);
        struct row row = *row_for(pdu.type);
        if (is_unanswerable(&pdu))
            row.alone = row.to_source = S1AP_UE_CONTEXT_RELEASE_COMMAND;
        (_i && s1ap_is_usable(&result) ? give_in_context : give_alone)(text, &pdu, row);
        clear_the_stage();
        count++;
    }
    ck_assert_uint_gt(count, 100);
    fclose(file);
}
