/*
 * Where a UE may register: its USIM's validity and its lists of areas (TS 24.301 5.3.2). Every UE
 * keeps them, but only one with the option `retries` is held back by them.
 */
#include "sim/ue/ue.h"

enum { AREAS_MAX = 40 };

#define ERASURE_PERIOD MINUTES(12 * 60)

bool vue_areas_contain(const struct interned *list, struct tai tai)
{
    for (size_t i = 0; i < sim_area_count(list); i++)
        if (tai_equal(sim_area(list, i), tai))
            return true;
    return false;
}

/* Takes the area out, and with `add` puts it at the end. A full list loses its oldest entry. */
static void edit_areas(struct sim_ue *ue, struct interned **list, struct tai tai, bool add)
{
    struct tai areas[AREAS_MAX + 1];
    size_t count = 0;
    for (size_t i = 0; i < MIN(sim_area_count(*list), AREAS_MAX); i++)
        if (!tai_equal(sim_area(*list, i), tai))
            areas[count++] = sim_area(*list, i);
    if (add)
        areas[count++] = tai;
    size_t first = count > AREAS_MAX;
    intern(&ue->sim->interned, list,
           (struct bytes){(const uint8_t *)&areas[first], (count - first) * sizeof *areas});
}

/* How an area stands in that list. A PLMN has the tracking area code 0. */
static struct tai entry_of(struct tai tai, enum sim_forbidden list)
{
    return list >= SIM_FORBIDDEN_PLMN ? (struct tai){tai.plmn, 0} : tai;
}

bool vue_shuns(const struct sim_ue *ue, struct tai tai)
{
    for (int list = 0; ue->extras && list < SIM_FORBIDDEN_LISTS; list++)
        if (vue_areas_contain(ue->extras->forbidden[list], entry_of(tai, list)))
            return sim_ue_options(ue)->retries;
    return false;
}

static void erase_tracking_areas(struct sim_ue *ue)
{
    timer_stop(&ue->extras->erasure);
    intern_release(&ue->sim->interned, &ue->extras->forbidden[SIM_FORBIDDEN_FOR_ROAMING]);
    intern_release(&ue->sim->interned, &ue->extras->forbidden[SIM_FORBIDDEN_FOR_SERVICE]);
}

static void erasure_is_due(void *control UNUSED, struct timer *timer)
{
    struct sim_ue *ue = CONTAINER_OF(timer, struct sim_extras, erasure)->ue;
    bool was_held_back = !vue_check_allowed(ue, NULL);
    erase_tracking_areas(ue);
    if (was_held_back && ue->seeks_service)
        vue_retry_after(ue, NULL, 0);
}

void vue_forbid(struct sim_ue *ue, enum sim_forbidden list)
{
    const struct sim_enb *enb = sim_ue_enb(ue);
    if (!enb || !vue_extras(ue))
        return;
    edit_areas(ue, &ue->extras->forbidden[list], entry_of(vue_tai(ue), list), true);
    if (!sim_ue_options(ue)->retries || list >= SIM_FORBIDDEN_PLMN)
        return;
    if (ue->tai_list)
        edit_areas(ue, &ue->tai_list, vue_tai(ue), false);
    if (!timer_is_running(&ue->extras->erasure))
        timer_start(&ue->sim->control->wheel, &ue->extras->erasure, ERASURE_PERIOD, erasure_is_due);
}

void vue_allow_cell(struct sim_ue *ue)
{
    const struct sim_enb *enb = sim_ue_enb(ue);
    ue->invalid_for_eps = false;
    for (int list = 0; enb && ue->extras && list < SIM_FORBIDDEN_LISTS; list++)
        if (ue->extras->forbidden[list])
            edit_areas(ue, &ue->extras->forbidden[list], entry_of(vue_tai(ue), list), false);
}

void vue_invalidate_for_cs(struct sim_ue *ue)
{
    ue->invalid_for_cs = !vue_has_fault(ue, FAULT_KEEPS_USIM_VALID);
    ue->combined = ue->has_lai = ue->has_tmsi = false;
}

void vue_lift_restrictions(struct sim_ue *ue)
{
    if (!vue_has_fault(ue, FAULT_KEEPS_USIM_INVALID))
        ue->invalid_for_eps = ue->invalid_for_cs = ue->cs_refused = false;
    if (!ue->extras)
        return;
    erase_tracking_areas(ue);
    intern_release(&ue->sim->interned, &ue->extras->forbidden[SIM_FORBIDDEN_PLMN_FOR_EPS]);
}

bool vue_check_allowed(const struct sim_ue *ue, struct error *error)
{
    if (ue->invalid_for_eps && sim_ue_options(ue)->retries)
        return refuse(error, ERROR_CONFLICT,
                      "the virtual UE holds its USIM invalid: switch it off first, or send "
                      "{\"force\": true}");
    return !vue_shuns(ue, vue_tai(ue)) ||
           refuse(error, ERROR_CONFLICT,
                  "the network has forbidden the virtual UE this tracking area or PLMN: move it to "
                  "another, or send {\"force\": true}");
}

bool vue_wants_cs(const struct sim_ue *ue)
{
    const struct sim_ue_options *options = sim_ue_options(ue);
    return options->attach_type == ATTACH_TYPE_COMBINED && !ue->cs_refused &&
           !(options->retries && ue->invalid_for_cs);
}
