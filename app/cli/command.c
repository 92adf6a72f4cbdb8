#include "app/cli/command.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include "app/cli/config_file.h"

static const struct command *const commands[] = {
    &serve_command, &demo_command,   &ran_command,    &load_command,
    &run_command,   &decode_command, &health_command,
};

const struct command *command_at(size_t index)
{
    return index < COUNT_OF(commands) ? commands[index] : NULL;
}

enum exit_status command_complain(enum exit_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("mmemu: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return status;
}

static void write_overview(FILE *out)
{
    fputs("An LTE MME emulator for test benches.\n\nUsage: mmemu COMMAND [FLAGS]\n\nCommands:\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(out, "  %-8s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\n'mmemu COMMAND --help' lists a command's flags, and 'mmemu --version' the version.\n"
          "Exit status: 0 done, 1 a check or run failed, 2 wrong usage or configuration.\n",
          out);
}

static enum exit_status help(const struct command *command)
{
    if (!command) {
        write_overview(stdout);
        return STATUS_DONE;
    }
    printf("Usage: mmemu %s %s\n\n%s\n\nFlags:\n", command->name, command->usage,
           command->description);
    flags_write_help(stdout, command->bit);
    return STATUS_DONE;
}

static const struct command *command_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
    return NULL;
}

static enum exit_status run(const struct command *command, int argc, char **argv)
{
    struct given_flags given;
    struct options options = {0};
    struct error error;
    if (!flags_collect(command->bit, argc, argv, &given, &error))
        return command_complain(STATUS_USAGE, "%s; see 'mmemu %s --help'", error.text,
                                command->name);
    if (given.help)
        return help(command);
    if (given.operands.count && !command->takes_operands)
        return command_complain(STATUS_USAGE,
                                "%s takes only flags, not '%s'; see 'mmemu %s --help'",
                                command->name, given.operands.items[0], command->name);
    settings_defaults(&options.settings);
    if (command->prepare)
        command->prepare(&options);
    struct document document;
    enum exit_status status = settings_gather(command->bit, &given, &options, &document, &error)
                                  ? command->run(&options, given.operands)
                                  : command_complain(STATUS_USAGE, "%s", error.text);
    document_destroy(&document);
    return status;
}

enum exit_status command_line(int argc, char **argv)
{
    if (argc < 2) {
        write_overview(stderr);
        return STATUS_USAGE;
    }
    const char *name = argv[1];
    if (flag_is_help(name) || strcmp(name, "help") == 0)
        return help(argc > 2 ? command_named(argv[2]) : NULL);
    if (strcmp(name, "--version") == 0) {
        printf("mmemu %s\n", mmemu_version);
        return STATUS_DONE;
    }
    const struct command *command = command_named(name);
    if (!command)
        return command_complain(STATUS_USAGE, "there is no command '%s'; see 'mmemu --help'", name);
    return run(command, argc - 2, argv + 2);
}

bool command_open_output(const char *path, FILE **file, struct error *error)
{
    return !*path || (*file = fopen(path, "wbe")) ||
           refuse(error, ERROR_INVALID, "cannot write %s: %s", path, strerror(errno));
}

bool command_close_output(const char *path, FILE *file)
{
    if (!file || !(ferror(file) | fclose(file)))
        return true;
    command_complain(STATUS_FAILED, "cannot write %s: %s", path, strerror(errno));
    return false;
}
