/* What the tests of the NAS codec share. Results live until the next call of the same function. */
#pragma once

#include "nas/json/message.h"
#include "tests/unit/unit.h"

const struct nas_message *decoded(struct bytes octets, enum direction direction);
struct bytes encoded(const struct nas_message *message);
struct bytes through_json(const struct nas_message *message, enum direction direction);

enum direction direction_of(enum nas_type type);

/* A message of this type with every IE that it can have. */
struct bytes full_sample(enum nas_type type);
