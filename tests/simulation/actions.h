/* What can be done to a world. Each action rolls the world's dice for its arguments. */
#pragma once

#include "nas/sms/content.h"
#include "tests/simulation/world.h"

/* Whom an action is for. */
struct cast {
    struct world *world;
    struct dice *dice;
    unsigned number;
    imsi_t imsi;
    struct sim_ue *phone;
    struct ue *ue;        /* the MME's context of that phone */
    struct sim_enb *cell; /* any, not only the phone's */
    struct enb *enb;      /* the MME's context of that cell */
};

enum needs { ANYONE = 0, PHONE = 1, UE = 2, CELL = 4, ENB = 8 };

/* A table ends with {0}. */
struct action {
    const char *name;
    void (*act)(const struct cast *cast);
    unsigned weight;
    unsigned needs;
    enum weather weather; /* the mildest in which it happens */
};

#define ACTION(act, weight, needs, weather)                                                        \
    {                                                                                              \
#act, act, weight, needs, weather                                                          \
    }

extern const struct action sim_actions[], mme_actions[], setting_actions[], fault_actions[];

/* Does one thing, to a UE and an eNB picked at random. `announce` may be NULL. */
void act_at_random(struct world *world, void (*announce)(const char *name, imsi_t imsi));

/* One of `mme_actions`, for a cast that has a phone, a UE and a cell. */
void any_command(const struct cast *cast);

/* Gives the world varied eNBs, UEs and settings. */
void vary_world(struct world *world);

/* Arguments that both sides need. An EBI is mostly that of one of the UE's bearers. */
uint8_t any_ebi(const struct cast *cast);
struct eps_qos any_qos(struct dice *dice);
void any_tft(struct dice *dice, bool for_new_bearer, struct writer *out);
void any_pdn(const struct cast *cast, struct sim_pdn_options *options);
struct s1ap_cause any_cause(const struct cast *cast);
struct sms_request any_sms(struct dice *dice, enum sms_tpdu_type type);

/* A message of any type that goes this way: a bare header, with a few random octets. */
void any_nas(const struct cast *cast, struct writer *out);

/* Whether to insist on what ought to be refused. Never in calm weather. */
bool forcibly(const struct cast *cast);

struct cast cast_for(struct world *world, unsigned ue_number, unsigned enb_number);
