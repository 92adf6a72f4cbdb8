/* The two ways in which a world goes on by itself. */
#include "tests/simulation/world.h"

enum { LETTERS_IN_A_ROW_MAX = 100000 };

void world_flush(struct world *world)
{
    struct letter *letter;
    for (int count = 0; (letter = world_next_letter(world)); count++) {
        REQUIRE(count < LETTERS_IN_A_ROW_MAX, "silence");
        world_deliver(world, letter);
    }
}

void world_tick(struct world *world, usec limit)
{
    struct wheel *wheel = &world->control.wheel;
    wheel_advance(wheel, MIN(MAX(wheel_next(wheel), wheel->now + MILLISECONDS(1)), limit));
}
