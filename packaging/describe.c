/*
 * Usage: describe FORMAT TEMPLATE OUTPUT
 * Copies TEMPLATE, and puts the program's own tables of commands and flags in place of its line
 * "%COMMANDS%". So the manual page and the completions cannot differ from what the program takes.
 */
#include <stdlib.h>

#include "app/cli/command.h"
#include "app/cli/flag_values.h"
#include "app/cli/flags.h"

static bool takes_file(const struct flag *flag)
{
    return flag->argument && strcmp(flag->argument, "FILE") == 0;
}

static void write_roff(FILE *out, const char *text)
{
    for (const char *at = text; *at; at++) {
        if ((at == text || at[-1] == '\n') && strchr(".'", *at))
            fputs("\\&", out);
        if (*at == '-' || *at == '\\' || *at == '\'')
            fputs(*at == '-' ? "\\-" : *at == '\\' ? "\\e" : "\\(aq", out);
        else
            fputc(*at, out);
    }
}

static void write_man(FILE *out, const struct command *command)
{
    fprintf(out, ".SS \"mmemu %s ", command->name);
    write_roff(out, command->usage);
    fputs("\"\n", out);
    write_roff(out, command->description);
    for (const struct flag *flag = NULL; (flag = flag_after(flag, command->bit));) {
        fputs("\n.TP\n\\fB\\-\\-", out);
        write_roff(out, flag->name);
        fputs(flag->argument ? "\\fR \\fI" : "", out);
        write_roff(out, flag->argument ? flag->argument : "");
        fputs("\\fR\n", out);
        write_roff(out, flag->help);
    }
    fputc('\n', out);
}

static void write_bash(FILE *out, const struct command *command)
{
    fprintf(out, "        [%s]='", command->name);
    for (const struct flag *flag = NULL; (flag = flag_after(flag, command->bit));)
        fprintf(out, "--%s%s ", flag->name, takes_file(flag) ? ":file" : flag->argument ? ":" : "");
    fputs("--help'\n", out);
}

/* Inside single quotes, and inside a specification for _arguments. */
static void write_zsh_text(FILE *out, const char *text)
{
    for (; *text; text++) {
        if (strchr("[]:\\", *text))
            fputc('\\', out);
        if (*text == '\'')
            fputs("'\\'", out);
        fputc(*text, out);
    }
}

static void write_zsh(FILE *out, const struct command *command)
{
    fprintf(out, "commands+=('%s:", command->name);
    write_zsh_text(out, command->summary);
    fprintf(out, "')\n[[ $words[2] == %s ]] && flags=(\n", command->name);
    for (const struct flag *flag = NULL; (flag = flag_after(flag, command->bit));) {
        fprintf(out, "    '*--%s%s[", flag->name, flag->argument ? "=" : "");
        write_zsh_text(out, flag->help);
        fputs(flag->argument ? "]:" : "]", out);
        write_zsh_text(out, flag->argument ? flag->argument : "");
        fputs(takes_file(flag) ? ":_files'\n" : flag->argument ? ":'\n" : "'\n", out);
    }
    fputs(")\n", out);
}

static const struct format {
    const char *name;
    void (*write)(FILE *out, const struct command *command);
} formats[] = {{"man", write_man}, {"bash", write_bash}, {"zsh", write_zsh}};

static bool expand(const struct format *format, FILE *in, FILE *out)
{
    char line[1024];
    while (fgets(line, sizeof line, in)) {
        if (strcmp(line, "%COMMANDS%\n") != 0)
            fputs(line, out);
        else
            for (size_t i = 0; command_at(i); i++)
                format->write(out, command_at(i));
    }
    return !ferror(in) && !ferror(out);
}

static bool describe(const struct format *format, const char *template, const char *output)
{
    FILE *in = fopen(template, "r"), *out = in ? fopen(output, "w") : NULL;
    bool written = out && expand(format, in, out);
    if (out && fclose(out) != 0)
        written = false;
    if (!written)
        perror(in ? output : template);
    if (in)
        fclose(in);
    return written;
}

int main(int argc, char **argv)
{
    for (size_t i = 0; argc == 4 && i < COUNT_OF(formats); i++)
        if (strcmp(argv[1], formats[i].name) == 0)
            return describe(&formats[i], argv[2], argv[3]) ? EXIT_SUCCESS : EXIT_FAILURE;
    fputs("Usage: describe man|bash|zsh TEMPLATE OUTPUT\n", stderr);
    return EXIT_FAILURE;
}
