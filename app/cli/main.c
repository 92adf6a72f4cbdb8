#include "app/cli/command.h"
#include "lib/io/descriptors.h"

int main(int argc, char **argv)
{
    descriptors_fill_standard();
    return command_line(argc, argv);
}
