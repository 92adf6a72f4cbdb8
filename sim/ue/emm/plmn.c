/* Which PLMN of a shared cell a UE selects, and the lists that its PLMN gives it. */
#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

/*
 * TS 24.301 5.3.4, 5.3.7: an accept without equivalent PLMNs deletes them. One without emergency
 * numbers deletes those only if it comes from another country.
 */
void vue_store_plmn_lists(struct sim_ue *ue, const struct nas_plmn_list *equivalent,
                          struct bytes emergency_numbers)
{
    struct sim_extras *extras = equivalent || emergency_numbers.size ? vue_extras(ue) : ue->extras;
    struct bytes plmns = {0};
    if (!extras)
        return;
    if (equivalent)
        plmns = (struct bytes){(const uint8_t *)equivalent->plmns,
                               equivalent->count * sizeof(struct plmn)};
    intern(&ue->sim->interned, &extras->equivalent_plmns, plmns);
    if (emergency_numbers.size || extras->emergency_numbers_mcc != vue_tai(ue).plmn.mcc)
        intern(&ue->sim->interned, &extras->emergency_numbers, emergency_numbers);
    extras->emergency_numbers_mcc = vue_tai(ue).plmn.mcc;
}

void vue_forget_equivalent_plmns(struct sim_ue *ue)
{
    if (ue->extras)
        intern_release(&ue->sim->interned, &ue->extras->equivalent_plmns);
}

void vue_forget_plmn_lists(struct sim_ue *ue)
{
    if (!ue->extras)
        return;
    intern_release(&ue->sim->interned, &ue->extras->equivalent_plmns);
    intern_release(&ue->sim->interned, &ue->extras->emergency_numbers);
}

struct plmns sim_ue_equivalent_plmns(const struct sim_ue *ue)
{
    struct bytes octets = interned_bytes(ue->extras ? ue->extras->equivalent_plmns : NULL);
    struct plmns list = {.count = octets.size / sizeof(struct plmn)};
    if (octets.size)
        memcpy(list.items, octets.data, octets.size);
    return list;
}

static bool is_home_plmn(const struct sim_ue *ue, struct plmn plmn)
{
    char imsi[IMSI_TEXT], text[PLMN_TEXT];
    imsi_format(ue->imsi, imsi);
    plmn_format(plmn, text);
    return strncmp(imsi, text, 3) == 0 && strncmp(imsi + 3, text + 4, plmn.mnc_digits) == 0;
}

/* After TS 23.122 4.4.3, but a connection keeps its PLMN wherever it can. Higher is better. */
static int rank_of(const struct sim_ue *ue, struct plmn plmn, uint16_t tac)
{
    struct plmns equivalent = sim_ue_equivalent_plmns(ue);
    const bool reasons[] = {
        is_home_plmn(ue, plmn),
        plmns_hold(&equivalent, plmn),
        ue->has_guti && plmn_equal(plmn, ue->guti.plmn),
        plmn_equal(plmn, sim_ue_options(ue)->plmn),
        ue->connection && plmn_equal(plmn, ue->connection->plmn),
    };
    int rank = COUNT_OF(reasons);
    if (!reasons[rank - 1] && vue_shuns(ue, (struct tai){plmn, tac}))
        return -1;
    while (rank && !reasons[rank - 1])
        rank--;
    return rank;
}

struct tai sim_ue_tai_at(const struct sim_ue *ue, const struct sim_enb *enb)
{
    struct tai best = enb->options.tai;
    for (size_t i = 1; i < enb->options.plmns.count; i++)
        if (rank_of(ue, enb->options.plmns.items[i], best.tac) > rank_of(ue, best.plmn, best.tac))
            best.plmn = enb->options.plmns.items[i];
    return best;
}

struct tai vue_tai(const struct sim_ue *ue)
{
    const struct sim_enb *enb = sim_ue_enb(ue);
    return enb ? sim_ue_tai_at(ue, enb) : (struct tai){0};
}

/* A UE that would now select another PLMN of its cell stays in the old one until it signals. */
bool vue_listens_in(const struct sim_ue *ue, struct tai tai)
{
    const struct sim_enb *enb = sim_ue_enb(ue);
    return tai_equal(tai, vue_tai(ue)) ||
           (enb && tai.tac == enb->options.tai.tac && plmn_equal(tai.plmn, ue->guti.plmn) &&
            plmns_hold(&enb->options.plmns, tai.plmn));
}

/* TS 24.301 5.4.2.3: a handover does not tell a UE which PLMN of a shared cell serves it. */
struct plmn vue_serving_network(const struct sim_ue *ue)
{
    const struct sim_connection *connection = ue->connection;
    bool is_shared = connection->link->enb->options.plmns.count > 1;
    return connection->came_by_handover && is_shared && ue->has_guti ? ue->guti.plmn
                                                                     : venb_tai(connection).plmn;
}
