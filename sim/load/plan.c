#include "sim/load/plan.h"

#include <math.h>
#include <stdio.h>

#include "lib/base/invalid.h"
#include "lib/base/text.h"

enum { MACRO_ENB_IDS = 1 << 20 };

#define X(id, name) name,
const char *const load_flow_names[] = {LOAD_FLOWS(X) NULL};
#undef X

static bool parse_share(char *name, struct load_mix *mix)
{
    uint64_t weight = 1;
    char *number = strpbrk(name, "=:");
    if (number)
        *number++ = '\0';
    if (number && !text_to_uint(number, LOAD_WEIGHT_MAX, &weight))
        return false;
    for (size_t flow = 0; flow < LOAD_FLOW_COUNT; flow++) {
        if (strcmp(name, load_flow_names[flow]) == 0 && !mix->weights[flow]) {
            mix->weights[flow] = weight;
            return true;
        }
    }
    return false;
}

bool load_mix_parse(const char *text, struct load_mix *mix)
{
    char copy[LOAD_MIX_TEXT], *rest = copy;
    text_copy(copy, sizeof copy, text);
    *mix = (struct load_mix){0};
    while (rest)
        if (!parse_share(strsep(&rest, ","), mix))
            return false;
    return strlen(text) < sizeof copy;
}

static size_t flows_in(const struct load_mix *mix)
{
    size_t count = 0;
    for (size_t flow = 0; flow < LOAD_FLOW_COUNT; flow++)
        count += mix->weights[flow] != 0;
    return count;
}

char *load_mix_format(const struct load_mix *mix, char text[LOAD_MIX_TEXT])
{
    int size = 0;
    text[0] = '\0';
    for (size_t flow = 0; flow < LOAD_FLOW_COUNT; flow++) {
        if (!mix->weights[flow])
            continue;
        size += snprintf(text + size, LOAD_MIX_TEXT - size, "%s%s", size ? "," : "",
                         load_flow_names[flow]);
        if (flows_in(mix) > 1)
            size += snprintf(text + size, LOAD_MIX_TEXT - size, "=%u", mix->weights[flow]);
    }
    return text;
}

bool load_shard_parse(const char *text, struct load_shard *shard)
{
    char copy[24], *second = copy;
    uint64_t index, count;
    text_copy(copy, sizeof copy, text);
    const char *first = strsep(&second, "/");
    if (!second || strlen(text) >= sizeof copy || !text_to_uint(first, MACRO_ENB_IDS, &index) ||
        !text_to_uint(second, MACRO_ENB_IDS, &count))
        return false;
    *shard = (struct load_shard){index, count};
    return index < count;
}

void load_plan_defaults(struct load_plan *plan)
{
    *plan = (struct load_plan){.ues = 1000,
                               .shard = {0, 1},
                               .first_enb = 1,
                               .mix.weights[LOAD_ATTACH] = 1,
                               .patience = SECONDS(30)};
    imsi_parse("001010000000001", &plan->imsi);
    sim_ue_defaults(&plan->ue);
    plan->ue.quiet = true;
}

static bool check_ranges(const struct load_plan *plan, uint32_t workers, struct error *error)
{
    if (!plan->imsis && plan->ues > imsi_room(plan->imsi))
        return invalid_at("/ues", "there are only %llu IMSIs of this length from the first on",
                          (unsigned long long)imsi_room(plan->imsi));
    if (plan->ues < plan->shard.count)
        return invalid_at("/shard", "there are more shards than UEs");
    if (load_ue_count(plan) < workers)
        return invalid("there are more workers than UEs");
    if (load_ue_count(plan) > (uint64_t)LOAD_UES_MAX * workers)
        return invalid_at("/ues", "one generator has at most %d UEs: use shards", LOAD_UES_MAX);
    if (plan->enbs > LOAD_ENBS_MAX * workers)
        return invalid_at("/enbs", "one generator has at most %d eNBs", LOAD_ENBS_MAX);
    return plan->first_enb + (uint64_t)plan->enbs * plan->shard.count <= MACRO_ENB_IDS ||
           invalid_at("/first_enb", "the eNB ids of all shards must be below %d", MACRO_ENB_IDS);
}

bool load_plan_complete(struct load_plan *plan, struct error *error)
{
    return load_plan_share(plan, 1, error);
}

bool load_plan_share(struct load_plan *plan, uint32_t workers, struct error *error)
{
    uint32_t enbs_needed = workers * (plan->mix.weights[LOAD_HANDOVER] ? 2 : 1);
    if (!plan->enbs)
        plan->enbs = enbs_needed;
    if (!plan->window)
        plan->window = workers * (plan->rate ? LOAD_WINDOW_AT_A_RATE : LOAD_WINDOW_USUAL);
    if (!plan->rounds && !plan->duration)
        plan->rounds = 1;
    if (plan->mix.weights[LOAD_SMS] && plan->ue.attach_type == ATTACH_TYPE_EPS)
        plan->ue.attach_type = ATTACH_TYPE_COMBINED; /* which SMS over NAS needs */
    if (!flows_in(&plan->mix))
        return invalid_at("/flow", "give some flow a weight above 0");
    if (plan->enbs < enbs_needed)
        return workers == 1 ? invalid_at("/enbs", "a handover needs at least 2 eNBs")
                            : invalid("%u workers need at least %u eNBs", workers, enbs_needed);
    if (plan->window < workers || (plan->rate && plan->rate < workers))
        return invalid("%u workers need a window and a rate of at least %u", workers, workers);
    if (plan->ramp && !plan->rate)
        return invalid_at("/ramp", "a ramp needs a rate to rise to");
    if (!sim_ue_options_check(&plan->ue, error)) {
        error_under_key(error, "ue");
        return false;
    }
    return check_ranges(plan, workers, error);
}

static uint32_t ues_before(const struct load_plan *plan, uint64_t shard)
{
    return plan->ues * shard / plan->shard.count;
}

imsi_t load_first_imsi(const struct load_plan *plan)
{
    return plan->imsi + ues_before(plan, plan->shard.index);
}

uint32_t load_ue_count(const struct load_plan *plan)
{
    return ues_before(plan, plan->shard.index + 1) - ues_before(plan, plan->shard.index);
}

uint32_t load_first_enb(const struct load_plan *plan)
{
    return plan->first_enb + plan->shard.index * plan->enbs;
}

imsi_t load_imsi(const struct load_plan *plan, uint32_t index)
{
    return plan->imsis ? plan->imsis[ues_before(plan, plan->shard.index) + index]
                       : load_first_imsi(plan) + index;
}

static uint32_t share_of(uint64_t total, uint32_t worker, uint32_t workers)
{
    return total * (worker + 1) / workers - total * worker / workers;
}

struct load_plan load_plan_part(const struct load_plan *plan, uint32_t worker, uint32_t workers)
{
    uint64_t ues = load_ue_count(plan), enbs = plan->enbs;
    uint32_t first = ues_before(plan, plan->shard.index) + ues * worker / workers;
    struct load_plan part = *plan;
    part.shard = (struct load_shard){0, 1};
    part.imsi += first;
    part.imsis = plan->imsis ? plan->imsis + first : NULL;
    part.ues = share_of(ues, worker, workers);
    part.first_enb = load_first_enb(plan) + enbs * worker / workers;
    part.enbs = share_of(enbs, worker, workers);
    part.rate = share_of(plan->rate, worker, workers);
    part.window = share_of(plan->window, worker, workers);
    return part;
}

/* During a linear ramp, half as many flows start as would at the full rate. */
usec load_planned_start(const struct load_plan *plan, uint64_t flow)
{
    double at_full_rate = (double)flow * SECONDS(1) / plan->rate, ramp = (double)plan->ramp;
    return (usec)(at_full_rate < ramp / 2 ? sqrt(2 * ramp * at_full_rate)
                                          : at_full_rate + ramp / 2);
}
