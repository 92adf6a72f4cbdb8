#include "tests/unit/mme/s1/peer.h"

#include <stdlib.h>

const char *s1ap_cause_text(struct s1ap_cause cause)
{
    char *text = scratch(128);
    snprintf(text, 128, "%s/%s", s1ap_cause_group_name(cause.group), s1ap_cause_name(cause));
    return text;
}

/* Every item of an E-RAB list starts with its id. */
const char *e_rab_ids(const void *items, size_t count, size_t stride)
{
    char *text = scratch(4 * count + 1), *end = text;
    for (size_t i = 0; i < count; i++)
        end += snprintf(end, 5, i ? " %u" : "%u", ((const uint8_t *)items)[i * stride]);
    return text;
}

const char *ebis_of(const struct phone *phone)
{
    uint8_t ebis[16];
    size_t count = 0;
    for (const struct bearer *bearer = context_of(phone)->bearers; bearer; bearer = bearer->next)
        ebis[count++] = bearer->ebi;
    return e_rab_ids(ebis, count, 1);
}

void assert_tunnel(const struct phone *phone, uint8_t ebi)
{
    const struct tunnel *tunnel = ue_bearer(context_of(phone), ebi)->tunnel;
    struct s1ap_e_rab_tunnel given = tunnel_of(phone, ebi);
    ck_assert(tunnel->path && ip_equal(&tunnel->path->ends.enb, &given.address.ipv4));
    ck_assert_uint_eq(tunnel->enb_teid, given.teid);
}

struct cell *cell_in_area(uint32_t id, uint16_t tac)
{
    struct cell *cell = cell_connect(id, 4);
    cell->tai.tac = tac;
    cell_request_setup(cell);
    expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE);
    return cell;
}

void send_with_unknown_ie(struct cell *cell, struct s1ap_pdu pdu, enum s1ap_criticality criticality)
{
    struct s1ap_ie ie = {999, criticality, false, hex("00")};
    pdu.ies = (struct s1ap_ies){&ie, 1};
    send_s1ap(cell, &pdu);
}

const struct s1ap_error_indication *expect_error(struct cell *cell, struct s1ap_cause cause)
{
    const struct s1ap_pdu *pdu = expect_s1ap(cell, S1AP_ERROR_INDICATION);
    assert_s1ap_cause(*pdu->error_indication.cause, cause);
    return &pdu->error_indication;
}

void request_release(struct phone *phone, struct s1ap_cause cause)
{
    SEND(phone->cell, S1AP_UE_CONTEXT_RELEASE_REQUEST,
         .ue_context_release_request = {PHONE_IDS(phone), cause});
}

void fail_e_rab(struct phone *phone, uint8_t ebi, struct s1ap_cause cause)
{
    struct s1ap_e_rab_cause item = {ebi, cause};
    if (phone->carrier->type == S1AP_E_RAB_SETUP_REQUEST)
        SEND(phone->cell, S1AP_E_RAB_SETUP_RESPONSE,
             .e_rab_setup_response = {PHONE_IDS(phone), .e_rabs_failed = {&item, 1}});
    else if (phone->carrier->type == S1AP_E_RAB_MODIFY_REQUEST)
        SEND(phone->cell, S1AP_E_RAB_MODIFY_RESPONSE,
             .e_rab_modify_response = {PHONE_IDS(phone), .e_rabs_failed = {&item, 1}});
    else
        SEND(phone->cell, S1AP_E_RAB_RELEASE_RESPONSE,
             .e_rab_release_response = {PHONE_IDS(phone), .e_rabs_failed = {&item, 1}});
}

/* KeNB and then each NH, from TS 33.401 A.3 and A.4 with the hmac module of Python. */
static const char *const chain[] = {
    "4d89bf9eb750992c901f983208348c43977bbd3db3c8058bd7607898b80d2e64",
    "a9e2918ccb2824ed3595f4be76041007243efaf2539663f59c9cb2dbab2031c1",
    "9662818d0e5d2af829215564fe3353a6f0277b18168679ce99cf1a27288bdb5c",
    "fa56da4a3b6e310973dd3755cd91fc346c6a55c9e0e923baeca83a1b28485f99",
    "f5d6e80a4f4ae3896f989b4427dd31a4f6a4f1191f02c9be9b12bf3a6ce50429",
    "a04df070a54890f44ad96fd4c77395a874848dc13af59b6db3aa1a30fc961bca",
    "80024d17fb0721d8242af479618d13f50f1d712952c850a9ff55d3f5655dd21a",
    "23b4e770642c9e6b5c7c623dcca3205c6d70a4f701f5edd5f5e39c01dba8023f",
    "fd866cf653a08e0e7cba739af414e29847ecb996dbc6d2d9511d72659deb3ed8",
    "efe11ce588bed4a0d4f7ab66b27c0d2bfdda0119993432b9895db91fa0a231fb",
    "7486a5a2ee7aeb50410b69973b902e85888ab9cb405a6635658fffe5d6444d24",
};

struct phone *phone_with_known_kasme(struct cell *cell)
{
    struct phone *phone = attached_phone(cell, 1);
    go_idle(phone);
    for (size_t i = 0; i < KASME_SIZE; i++)
        context_of(phone)->security.kasme[i] = (uint8_t)i;
    send_service_request(phone);
    const struct s1ap_pdu *request = expect_s1ap(cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    assert_octets(request->initial_context_setup_request.security_key, chain[0]);
    confirm(phone, request);
    return phone;
}

void assert_next_hop(struct s1ap_security_context context, unsigned hop)
{
    ck_assert_uint_eq(context.ncc, hop % 8);
    assert_octets(context.next_hop, chain[hop]);
}

struct phone seen_from(const struct phone *phone, struct cell *target)
{
    struct phone moved = *phone;
    moved.cell = target;
    moved.enb_ue_id += 1000;
    return moved;
}

static struct s1ap_e_rab_tunnels tunnels_of(const struct phone *phone, const char *ebis)
{
    struct s1ap_e_rab_tunnel *items = scratch(strlen(ebis) * sizeof *items);
    size_t count = 0;
    for (char *end; *ebis; ebis = end)
        items[count++] = tunnel_of(phone, (uint8_t)strtoul(ebis, &end, 10));
    return (struct s1ap_e_rab_tunnels){items, count};
}

static struct ecgi ecgi_of(const struct cell *cell)
{
    return (struct ecgi){cell->tai.plmn, cell->id.enb_id.value << 8 & 0xfffffff};
}

void switch_path(struct phone *phone, struct cell *target, const char *ebis)
{
    *phone = seen_from(phone, target);
    SEND(target, S1AP_PATH_SWITCH_REQUEST,
         .path_switch_request = {phone->enb_ue_id,
                                 tunnels_of(phone, ebis),
                                 phone->mme_ue_id,
                                 ecgi_of(target),
                                 target->tai,
                                 {0xe000, 0xe000}});
}

void require_handover(struct phone *phone, struct s1ap_global_enb_id target)
{
    struct s1ap_enb_in_area id = {target, phone->cell->tai};
    /* The least that TS 36.413 9.2.1.7 allows, around an RRC HandoverPreparationInformation. */
    struct bytes container = hex("00 02 0000 00 00f110 00000200 00 00f110 00000100 80 0001");
    SEND(phone->cell, S1AP_HANDOVER_REQUIRED,
         .handover_required = {PHONE_IDS(phone),
                               S1AP_INTRA_LTE,
                               RADIO(HANDOVER_DESIRABLE_FOR_RADIO_REASON),
                               {&id},
                               .source_to_target_container = container});
}

const struct s1ap_handover_request *expect_handover_request(struct phone *moved)
{
    const struct s1ap_pdu *pdu = expect_s1ap(moved->cell, S1AP_HANDOVER_REQUEST);
    moved->mme_ue_id = pdu->handover_request.mme_ue_id;
    return &pdu->handover_request;
}

void admit(struct phone *moved, const char *ebis, const char *failed_ebis)
{
    struct s1ap_e_rab_tunnels good = tunnels_of(moved, ebis), bad = tunnels_of(moved, failed_ebis);
    struct s1ap_e_rab_admitted admitted[32];
    struct s1ap_e_rab_cause failed[32];
    const uint32_t forwarding_teid = 0xf0;
    for (size_t i = 0; i < good.count; i++)
        admitted[i] = (struct s1ap_e_rab_admitted){
            good.items[i].e_rab_id, good.items[i].address, good.items[i].teid,
            .dl_address = &good.items[i].address, .dl_teid = &forwarding_teid};
    for (size_t i = 0; i < bad.count; i++)
        failed[i] =
            (struct s1ap_e_rab_cause){bad.items[i].e_rab_id, RADIO(RADIO_RESOURCES_NOT_AVAILABLE)};
    SEND(moved->cell, S1AP_HANDOVER_REQUEST_ACKNOWLEDGE,
         .handover_request_acknowledge = {PHONE_IDS(moved),
                                          {admitted, good.count},
                                          {failed, bad.count},
                                          hex("00 05 0019000000")});
}

void notify_handover(struct phone *moved)
{
    SEND(moved->cell, S1AP_HANDOVER_NOTIFY,
         .handover_notify = {PHONE_IDS(moved), ecgi_of(moved->cell), moved->cell->tai});
}

struct phone prepare_handover(struct phone *phone, struct cell *target, const char *ebis)
{
    struct phone moved = seen_from(phone, target);
    require_handover(phone, target->id);
    assert_e_rabs(expect_handover_request(&moved)->e_rabs, ebis);
    admit(&moved, ebis, "");
    expect_s1ap(phone->cell, S1AP_HANDOVER_COMMAND);
    return moved;
}
