/* What commands and the configuration set for a UE, as the IEs that tell its eNB. */
#pragma once

#include "mme/s1/s1.h"

/* Allocates them on first use. NULL when out of memory. */
struct ue_settings *settings_of(struct ue *ue);
void settings_forget(struct ue *ue);

/* Holds what the IEs point to. */
struct settings_storage {
    struct plmns plmns;
    struct s1ap_restrictions restrictions;
    struct s1ap_forbidden_area tas[1 + RESTRICTION_PLMNS_MAX], las[1 + RESTRICTION_PLMNS_MAX];
    uint8_t forbidden_rats;
    struct s1ap_trace trace;
};

/* settings.c, reporting.c. Each is NULL where the IE is to be left out. */

const struct s1ap_restrictions *settings_restrictions(const struct ue *ue, struct plmn serving,
                                                      struct settings_storage *storage);
const struct s1ap_trace *settings_trace(const struct ue *ue, struct settings_storage *storage);
const struct s1ap_request_type *settings_reporting(const struct ue *ue);

static inline const uint16_t *settings_profile_id(const struct ue *ue)
{
    return ue->settings && ue->settings->profile_id ? &ue->settings->profile_id : NULL;
}

/* INITIAL CONTEXT SETUP REQUEST cannot ask for location reports, so this follows its response. */
void reporting_renew(struct ue *ue);

connection_handler capability_match_answered, location_reported, location_reporting_failed,
    trace_failed;
