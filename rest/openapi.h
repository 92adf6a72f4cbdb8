/* schemas/openapi.json, as it is built into the program. */
#pragma once

#include "lib/base/bytes.h"

extern const struct bytes openapi_document;
