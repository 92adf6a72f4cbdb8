/* One subscriber from the cells of a row. No error quotes a cell, since any could hold a key. */
#pragma once

#include "hss/import/json.h"

/* In the order in which they are read. */
enum cell {
    CELL_IMSI,
    CELL_COUNT,
    CELL_MSISDN,
    CELL_ALGORITHM,
    CELL_K,
    CELL_OPC,
    CELL_OP,
    CELL_OP_TYPE,
    CELL_OPERATOR_CODE, /* OP or OPc, as the type says */
    CELL_RES_BITS,
    CELL_KECCAK_ITERATIONS,
    CELL_TOPC,
    CELL_TOP,
    CELL_AMF,
    CELL_SQN,
    CELL_QCI,
    CELL_APNS,
    CELL_IPV4,
    CELL_IPV6,
    CELLS
};

/* What a heading stands for, whatever its case, punctuation and remarks in brackets; or CELLS. */
enum cell cell_of_heading(const char *heading);
const char *cell_name(enum cell cell);

struct row {
    char *cells[CELLS];      /* NULL where empty or absent; they may be changed */
    bool hex_sqn;            /* as in srsEPC's files, however few digits are left of it */
    const char *default_apn; /* for a static address in a row that names no APN */
};

bool subscriber_draft_of_row(struct row *row, struct subscriber_draft *draft, enum cell *at_fault,
                             struct error *error);
