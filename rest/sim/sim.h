/* What the routes under /v1/sim share. */
#pragma once

#include "hss/import/keys.h"
#include "rest/handler.h"
#include "sim/commands.h"

/* Lists of names: as the bits that `choices` gives them, or as an array of bool that they index. */
extern const struct kind kind_set, kind_wide_set;
extern const struct choice sim_ciphers[], sim_macs[];

/* The virtual UE that the path names, having read the body if `fields` is not NULL. */
struct sim_ue *request_sim_ue(struct request *request, const struct field *fields, void *target,
                              struct error *error);

/* NULL, with the reason at `pointer`. */
struct sim_enb *sim_enb_named(const struct sim *sim, uint32_t id, const char *pointer,
                              struct error *error);

/* Runs `step` once the eNB's present procedure has ended, or at ?timeout=. */
bool request_after_enb(struct request *request, struct sim_enb *enb, request_step *step,
                       struct error *error);

/* Options of a PDN connection, with the shorthands that the API has for them. */
struct pdn_draft {
    struct sim_pdn_options is;
    int dhcp; /* -1 unless given */
    bool force;
};

bool sim_pdn_read(json_t *json, struct pdn_draft *draft, struct error *error);

/* False, with the reason, unless the eNB's cell has the PLMN that a body's "plmn" names. */
bool sim_check_broadcast(const struct sim_enb *enb, struct plmn plmn, struct error *error);

/* A virtual UE's options, and what else a body may set. */
struct ue_draft {
    struct sim_ue_options is;
    imsi_t imsi;
    uint32_t enb; /* or NO_ENB */
    struct given_keys keys;
    uint64_t sqn;
    char guti_text[GUTI_TEXT];
    struct guti guti;
    int dhcp;
    uint8_t fail_deliveries;
    struct sim_attach_request attach;
};

/* Reads onto `draft->is`, and checks the result. */
bool sim_ue_read(json_t *json, struct ue_draft *draft, struct error *error);

/* Each gives NULL when out of memory. None shows a key. */
json_t *sim_options_json(const struct sim_ue_options *options);
json_t *sim_ue_json(const struct sim_ue *ue);
json_t *sim_sms_json(const struct sim_ue *ue);
