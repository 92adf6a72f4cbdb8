/* The sheets of an Excel workbook (ECMA-376), each turned into CSV. */
#pragma once

#include "hss/import/zip.h"

/* The octets of XML that a workbook may unpack to, and of CSV that its sheets may make. */
enum { XLSX_UNPACKED_MAX = 64 << 20 };

/* Takes over `csv`, which was allocated. Its rows and columns are where the sheet has them. */
typedef bool xlsx_visitor(void *context, uint8_t *csv, size_t size, struct error *error);

bool xlsx_each_sheet(struct bytes workbook, xlsx_visitor *visit, void *context,
                     struct error *error);
