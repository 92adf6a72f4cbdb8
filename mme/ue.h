/* The life of a UE context. */
#pragma once

#include "control/gate.h"
#include "mme/mme.h"

/* A context that cannot be found by its IMSI yet. NULL when out of memory. */
struct ue *ue_new(struct mme *mme);

/* Lists it under this IMSI, unless a context with keys is stored under it. */
void ue_name(struct ue *ue, imsi_t imsi);

/* The listed context that `ue` claims to be, or NULL. */
struct ue *ue_stored_context(const struct ue *ue);

/* Once the claim is proven, the stored context takes connection and keys. Returns what stays. */
struct ue *ue_merge_into_stored(struct ue *ue);

/* By the old or the new GUTI. */
struct ue *ue_by_s_tmsi(const struct mme *mme, uint8_t mme_code, uint32_t m_tmsi);
struct ue *ue_by_guti(const struct mme *mme, const struct guti *guti);

/*
 * With the GUMMEI of this PLMN. The old GUTI stays valid beside the new one, until ue_confirm_guti
 * says which the UE has.
 */
bool ue_allocate_guti(struct ue *ue, struct plmn plmn);
void ue_confirm_guti(struct ue *ue, uint32_t m_tmsi);

/* Aborts what needs the NAS signalling connection. Commands that have not started stay queued. */
void ue_abort_signalling(struct ue *ue, struct outcome outcome);

/* A local detach. GUTI and keys stay, and the connection is released when its signalling ends. */
void ue_deregister(struct ue *ue, const char *why);

/* Not for use inside a dispatch, whose callers hold the UE. There, mme_settle frees it later. */
void ue_free(struct ue *ue);

/* Reports the EMM and ECM states, where they have changed. */
void ue_publish(struct ue *ue);

static inline struct subject ue_subject(const struct ue *ue)
{
    return (struct subject){SIDE_MME, ue->connection ? ue->connection->enb->id : NO_ENB, ue->imsi,
                            0};
}

#define ue_notice(ue, level, kind, ...)                                                            \
    control_notice((ue)->mme->control, ue_subject(ue), level, kind, __VA_ARGS__)

static inline struct procedure *ue_begin(struct ue *ue, enum procedure_type type)
{
    return procedure_begin(ue->mme->control, SIDE_MME, type, ue->imsi, ue_subject(ue).enb);
}

/* For a procedure that is over as soon as it has begun. */
void ue_report(struct ue *ue, enum procedure_type type, uint8_t ebi, struct outcome outcome);

static inline bool ue_can(const struct ue *ue, enum ue_capability capability)
{
    return ue_capability_has(interned_bytes(ue->network_capability), capability);
}

/* Whether messages can be sent to it. */
static inline bool ue_is_connected(const struct ue *ue)
{
    return ue->connection && !connection_is_releasing(ue->connection);
}

/* Says what becomes of the UE's connection, if it has one. The last call counts. */
static inline void ue_follow_on(struct ue *ue, enum follow_on follow_on)
{
    if (ue->connection)
        ue->connection->signalling.follow_on = follow_on;
}

/* Has mme_settle look at this UE. Call it after any change that may let something else go on. */
static inline void ue_touch(struct ue *ue)
{
    if (!list_is_linked(&ue->touched))
        list_append(&ue->mme->touched, &ue->touched);
}

/*
 * Ends every input, timer and command. For each touched UE it does what follows from the new state:
 * page, start a command, release the connection, free the context. So no procedure needs to know
 * what waits for it, and nothing is freed in the middle of a dispatch.
 */
void mme_settle(struct mme *mme);
