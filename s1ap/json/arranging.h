/*
 * The keys of a message, or of a SEQUENCE with extensions, that say how its IEs stand in their
 * container: "criticalities", "duplicate" and "order". For reading.c.
 */
#pragma once

#include <jansson.h>

#include "lib/base/error.h"
#include "s1ap/schema.h"

struct s1ap_container {
    struct s1ap_fields fields;
    const void *parent; /* the struct that holds them */
    uint32_t lacking;   /* these two as in struct s1ap_pdu */
    struct s1ap_ies ies;
    struct s1ap_ies added; /* raw IEs to append */
    bool is_trial;         /* an IE that is named need not be there */
};

bool s1ap_is_arranging_key(const char *key);

/* Rewrites `container->ies`. It stays empty if the fields alone say all. */
bool s1ap_arrange(const json_t *json, struct s1ap_container *container, struct arena *arena,
                  struct error *error);

/* For one of the `count` items of a list of single containers, whose IEs are `ies`, or unlisted. */
bool s1ap_set_item_criticality(const json_t *json, const struct s1ap_field *item, size_t count,
                               size_t index, struct s1ap_ies *ies, struct arena *arena,
                               struct error *error);
