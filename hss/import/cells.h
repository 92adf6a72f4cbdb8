/* One subscriber from the cells of a row. No error quotes a cell, since any could hold a key. */
#pragma once

#include "hss/import/batch.h"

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

/* What is known of the base of a column of SQNs: from its heading, or else from all its cells. */
struct sqn_column {
    bool is_hex, is_decimal;      /* beyond doubt */
    bool has_padded, has_decimal; /* 12 digits from a 0 on, which are hex; fewer or more digits */
};

/* `text` may be changed. */
void sqn_column_survey(struct sqn_column *column, char *text);

struct row {
    char *cells[CELLS]; /* NULL where empty or absent; they may be changed */
    struct sqn_column sqns;
    const char *default_apn; /* for a static address in a row that names no APN */
    bool doubts[DOUBTS];     /* set by reading it */
};

bool subscriber_draft_of_row(struct row *row, struct subscriber_draft *draft, enum cell *at_fault,
                             struct error *error);
